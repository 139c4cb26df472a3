"""`check`: termination from a sketch alone, and on tasks its width, dead ends and cycles."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from siwr._base.errors import UsageError
from siwr._check.report import CheckReport, TaskReport
from siwr._check.separation import Representatives
from siwr._check.task import check_task
from siwr._check.termination import check_termination
from siwr._check.termination.sieve import TooEntangledError
from siwr._check.witness import Failure, Leg, Witness
from siwr._engine.job import require_problem
from siwr._engine.limits import LimitReached, Limits, checked_width, meter
from siwr._engine.status import Status
from siwr._library.choice import SketchSource, load_sketch
from siwr._model.task import Task
from siwr._sketch import Sketch

if TYPE_CHECKING:
    from siwr._model.simulator import Simulator

__all__ = ["CheckReport", "Failure", "Leg", "TaskReport", "Witness", "check"]

#: A tick of Sieve can take milliseconds, and a look at the memory takes tens of microseconds.
_TICKS_PER_CHECK = 16


def check(
    sketch: SketchSource,
    tasks: Task | Simulator[Any, Any] | Iterable[Task | Simulator[Any, Any]] = (),
    *,
    width: int | None = None,
    time_limit: float | None = None,
    memory_limit: float | None = None,
) -> CheckReport:
    """Check that a sketch terminates, and follow it in every way on small tasks or simulators.

    On those it finds each subproblem's exact width, dead ends and cycles, and whether the features
    separate the goal states from the others. A width over `width` is a failure too.

    `time_limit` is in seconds, and `memory_limit` is in MiB on top of what the process already
    holds. What a limit leaves undecided does not hold. Bad input raises a `SiwrError`.
    """
    limits = Limits(time_limit, memory_limit)
    bound = None if width is None else checked_width(width)
    loaded = load_sketch(sketch)
    problems = _listed(tasks)
    if bound is not None and not problems:
        raise UsageError("a width is checked on tasks, and none was given")
    report = _termination(loaded, limits)
    if not problems:
        return report
    representatives = Representatives()
    reports = tuple(
        check_task(problem, name, loaded, bound, representatives, limits)
        for problem, name in zip(problems, _names(problems), strict=True)
    )
    task_limit = next((each.limit for each in reports if each.limit), None)
    failures = [*report.failures, *(failure for each in reports for failure in each.failures)]
    separates_goals = None
    # Plain IW has neither features nor rules, and its check is about the width of the task.
    if loaded.features or loaded.rules:
        if confusion := representatives.failure():
            failures.append(confusion)
        separates_goals = False if confusion else None if task_limit else True
    return replace(
        report,
        separates_goals=separates_goals,
        tasks=reports,
        failures=tuple(failures),
        limit=report.limit or task_limit,
        bound=bound,
    )


def _listed(tasks: Any) -> list[Any]:
    is_one = isinstance(tasks, str | bytes) or hasattr(tasks, "initial_state")
    problems = list(tasks) if isinstance(tasks, Iterable) and not is_one else [tasks]
    for problem in problems:
        require_problem(problem)
    return problems


def _names(problems: list[Any]) -> list[str]:
    """Tasks that share a name are told apart by their places, from 1."""
    names = [each.name if isinstance(each, Task) else type(each).__name__ for each in problems]
    counts = Counter(names)
    return [name if counts[name] == 1 else f"{name} #{n}" for n, name in enumerate(names, 1)]


def _termination(sketch: Sketch, limits: Limits) -> CheckReport:
    spend = meter(limits.check, _TICKS_PER_CHECK)
    try:
        limits.check()
        termination = check_termination(sketch, lambda: spend(1))
    except LimitReached as reached:
        return CheckReport(sketch.name, limit=reached.status)
    except TooEntangledError as error:
        return CheckReport(sketch.name, limit=Status.OUT_OF_MEMORY, notes=(f"{error}.",))
    if termination:
        return CheckReport(sketch.name, terminating=True, proof=str(termination))
    failure = Failure("termination", str(termination))
    return CheckReport(sketch.name, terminating=False, failures=(failure,))
