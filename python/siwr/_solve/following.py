"""`follow`: the steps of SIW_R, as they are found."""

from __future__ import annotations

from collections.abc import Generator

from siwr._base.errors import SiwrError, UsageError
from siwr._base.records import replace
from siwr._engine.limits import Limit, Limits, checked_limit, checked_widths
from siwr._engine.status import AUTO, BEST_FIRST, SIW_R, Status
from siwr._library.bundled import pick
from siwr._library.choice import GOAL_COUNT, SketchSource, sketch_for
from siwr._model.state import Step
from siwr._model.task import Task
from siwr._sketch import Sketch
from siwr._solve import chosen_search, solve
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
    search: str | None = None,
    improve: Limit = None,
    max_width: int | None = None,
    time_limit: Limit = None,
    memory_limit: Limit = None,
) -> Generator[Step, None, None]:
    """The steps of a plan, each as soon as its subproblem is solved.

    It searches only while it is asked for a step, and only that time counts against `time_limit`.
    The arguments are those of `solve`. Where that would turn to other searches, they find the rest
    of the plan in one piece, and `improve` is for that piece.

    Raises `NoPlanError` where it cannot go on, which may be after some steps.
    """
    limits = Limits(time_limit, memory_limit)
    if not isinstance(task, Task):
        raise UsageError(f"expected a task from load_task or make_task, not {type(task).__name__}")
    checked_limit(improve, "time limit")
    search = chosen_search(search, sketch is not None or max_width is not None)
    searcher = Searcher(task, limits, None, checked_widths(0, max_width), threads=1)
    chosen: Sketch | None = None
    if sketch is not None:
        chosen = sketch_for(task, sketch)
    elif search != BEST_FIRST:
        chosen = pick(task.domain, task.universe)
    if chosen is None and search == SIW_R:
        chosen = sketch_for(task, GOAL_COUNT)
    searcher.is_sketch_picked = search == AUTO

    def steps(start: Task) -> Generator[Step, None, None]:
        limits.resume()
        failure = None
        if chosen is not None:
            if (failure := (yield from searcher.follow(chosen))) is None:
                return
            if search != AUTO or failure.status not in (Status.STUCK, Status.CYCLE):
                raise NoPlanError(failure)
            from siwr._validate.validation import task_after

            start = task_after(start, failure.actions)
        seconds = limits.seconds_left()
        rest = solve(
            start,
            search=search,
            library=False,
            improve=improve,
            time_limit=seconds,
            memory_limit=memory_limit,
        )
        if rest.status is Status.UNSOLVABLE and failure is not None and failure.actions:
            rest = replace(
                failure, reason="The sketch has led to a state from which there is no plan."
            )
        if rest.steps is None:
            raise NoPlanError(rest)
        yield from rest.steps

    limits.pause()
    return steps(task)
