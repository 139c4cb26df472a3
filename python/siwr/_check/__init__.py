"""`check`: termination from a sketch alone, and on tasks its width, dead ends and cycles."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any

from siwr._base.errors import UsageError
from siwr._base.records import replace
from siwr._base.text import counted
from siwr._check.report import CheckReport, TaskReport
from siwr._check.samples import sample_task
from siwr._check.separation import Representatives
from siwr._check.task import check_task
from siwr._check.termination import check_termination
from siwr._check.termination.sieve import TooEntangledError
from siwr._check.witness import Failure, Leg, Subproblems, Witness
from siwr._engine.job import require_problem
from siwr._engine.limits import Limit, LimitReached, Limits, checked_width, keep_finished, meter
from siwr._engine.status import Status
from siwr._library.choice import SketchSource, load_sketch
from siwr._model.task import Task
from siwr._sketch import Sketch
from siwr._sketch.doubts import doubts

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
    samples: int | None = None,
    fail_fast: bool = False,
    time_limit: Limit = None,
    memory_limit: Limit = None,
    on_task: Callable[[int, str], object] | None = None,
) -> CheckReport:
    """Check that a sketch terminates, and follow it in every way on small tasks or simulators.

    On those it finds each subproblem's exact width, dead ends and cycles, and whether the features
    separate the goal states from the others. A width over `width` is a failure too.

    With `samples`, it only runs SIW_R so many times on each task, with ties broken in other ways.
    That suits large tasks, and proves nothing. With `fail_fast`, it ends at the first task that
    fails. `on_task` is told the number, from 1, and the name of each task that it begins.

    `time_limit` is in seconds, and `memory_limit` is in MiB on top of what the process already
    holds. What a limit leaves undecided does not hold. Bad input raises a `SiwrError`.
    """
    limits = Limits(time_limit, memory_limit)
    bound = None if width is None else checked_width(width)
    loaded = load_sketch(sketch)
    problems = _listed(tasks)
    if bound is not None and not problems:
        raise UsageError("a width is checked on tasks, and none was given")
    if samples is not None and (type(samples) is not int or samples < 1):
        raise UsageError(f"the number of samples is a whole number from 1 up, not {samples!r}")
    if samples and not problems:
        raise UsageError("samples are runs on tasks, and none was given")
    names, representatives = _names(problems), Representatives()
    report, interrupt = CheckReport(loaded.name, limit=Status.INTERRUPTED), None
    finished: list[TaskReport] = []
    try:
        report = _termination(loaded, limits)
        for number, (problem, name) in enumerate(zip(problems, names, strict=True), 1):
            if fail_fast and (report.failures or any(each.failures for each in finished)):
                break
            if on_task:
                on_task(number, name)
            if samples:
                finished.append(sample_task(problem, name, loaded, bound, samples, limits))
            else:
                finished.append(check_task(problem, name, loaded, bound, representatives, limits))
    except KeyboardInterrupt as error:
        interrupt = error
        finished += (
            TaskReport(n, Subproblems(n), limit=Status.INTERRUPTED) for n in names[len(finished) :]
        )
    notes = [*report.notes, *doubts(loaded)]
    if left_out := len(names) - len(finished):
        notes.append(
            f"The check stopped at its first failure, and left out {counted(left_out, 'task')}."
        )
    report = replace(report, notes=tuple(notes), stated_width=loaded.width, samples=samples)
    if finished:
        report = _with_tasks(report, finished, bound)
    # Plain IW has neither features nor rules, and its check is about the width of the task.
    if finished and not samples and (loaded.features or loaded.rules):
        report = _with_separation(report, representatives, is_complete=not left_out)
    if interrupt:
        raise keep_finished(interrupt, report)
    return report


def _with_tasks(report: CheckReport, tasks: list[TaskReport], bound: int | None) -> CheckReport:
    return replace(
        report,
        tasks=tuple(tasks),
        failures=(*report.failures, *(failure for task in tasks for failure in task.failures)),
        limit=report.limit or next((task.limit for task in tasks if task.limit), None),
        bound=bound,
    )


def _with_separation(
    report: CheckReport, representatives: Representatives, is_complete: bool
) -> CheckReport:
    if confusion := representatives.failure():
        return replace(report, separates_goals=False, failures=(*report.failures, confusion))
    is_decided = is_complete and not any(task.limit for task in report.tasks)
    return replace(report, separates_goals=is_decided or None)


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
        return CheckReport(
            sketch.name, limit=Status.OUT_OF_MEMORY, notes=(f"{error}.",), _is_too_entangled=True
        )
    if termination:
        return CheckReport(sketch.name, terminating=True, proof=str(termination))
    failure = Failure("termination", str(termination))
    return CheckReport(sketch.name, terminating=False, failures=(failure,))
