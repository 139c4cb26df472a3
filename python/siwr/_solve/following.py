"""`follow`: the steps of SIW_R, as they are found."""

from __future__ import annotations

from collections.abc import Generator

from siwr._base.errors import SiwrError, UsageError
from siwr._engine.limits import Limit, Limits, checked_widths
from siwr._engine.status import Status
from siwr._library.bundled import pick
from siwr._library.choice import SketchSource, sketch_for
from siwr._model.state import Step
from siwr._model.task import Task
from siwr._sketch import Sketch
from siwr._solve import solve
from siwr._solve.result import Result
from siwr._solve.searcher import Searcher


class NoPlanError(SiwrError):
    """`follow` has not reached the goal. `result` says why, as `solve` would."""

    exit_code = 12

    def __init__(self, result: Result) -> None:
        super().__init__(result.reason or str(result.status))
        self.result = result
        self.args = (result,)  # for pickle


def follow(
    task: Task,
    sketch: SketchSource | None = None,
    *,
    max_width: int | None = None,
    time_limit: Limit = None,
    memory_limit: Limit = None,
) -> Generator[Step, None, None]:
    """The steps of a plan, each as soon as its subproblem is solved.

    It searches only while it is asked for a step, and only that time counts against `time_limit`.
    Without `sketch` it follows the one that fits the domain. If there is none or that fails,
    `solve` finds the rest of the plan.

    Raises `NoPlanError` where it cannot go on, which may be after some steps.
    """
    limits = Limits(time_limit, memory_limit)
    if not isinstance(task, Task):
        raise UsageError(f"expected a task from load_task or make_task, not {type(task).__name__}")
    searcher = Searcher(task, limits, None, checked_widths(0, max_width), threads=1)
    searcher.is_sketch_picked = sketch is None
    chosen = pick(task.domain, task.universe) if sketch is None else sketch_for(task, sketch)
    limits.pause()
    return _steps(task, chosen, searcher, limits, memory_limit)


def _steps(
    task: Task, sketch: Sketch | None, searcher: Searcher, limits: Limits, memory_limit: Limit
) -> Generator[Step, None, None]:
    limits.resume()
    if sketch is not None:
        failure = yield from searcher.follow(sketch)
        if failure is None:
            return
        if not searcher.is_sketch_picked or failure.status not in (Status.STUCK, Status.CYCLE):
            raise NoPlanError(failure)
        from siwr._validate.validation import task_after

        task = task_after(task, failure.actions)
    rest = solve(task, library=False, time_limit=limits.seconds_left(), memory_limit=memory_limit)
    if rest.steps is None:
        raise NoPlanError(rest)
    yield from rest.steps
