"""`solve`: chooses the sketch, runs the core, and puts names to its answer."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from siwr._base.errors import UsageError
from siwr._engine.job import Job, ProgressCallback, require_problem, runs_python
from siwr._engine.limits import MAX_WIDTH, LimitReached, Limits, checked_widths
from siwr._engine.status import Status
from siwr._library.bundled import pick
from siwr._library.choice import GOAL_COUNT, SketchSource, load_sketch, sketch_for
from siwr._model.task import Task
from siwr._sketch import Sketch
from siwr._sketch.sketch import applicable_rules
from siwr._solve.explain import explain
from siwr._solve.result import Result, Statistics, Subproblem

if TYPE_CHECKING:
    from siwr._model.simulator import Simulator

_USUAL_WIDTH = 2


def solve(
    task: Task | Simulator[Any, Any],
    sketch: SketchSource | None = None,
    *,
    max_width: int | None = None,
    min_width: int = 0,
    time_limit: float | None = None,
    memory_limit: float | None = None,
    on_progress: ProgressCallback | None = None,
) -> Result:
    """Find a plan for a task or a simulator with SIW_R.

    `sketch` is a bundled name, a path or a `Sketch`; "goal-count" gives SIW and "none" gives IW.
    Without one, siwr takes the bundled sketch that fits the domain, and the goal counter if none
    does or if that one gives up.

    Each subproblem tries IW(k) from `min_width` up to `max_width`. The latter is 2 unless the
    sketch states a greater width, and a sketch without rules goes on widening. `time_limit` is in
    seconds, and `memory_limit` is in MiB on top of what the process already holds. `on_progress`
    is called about ten times a second.

    A search that finds no plan returns a `Result` too. Bad input raises a `SiwrError`.
    """
    limits = Limits(time_limit, memory_limit)
    require_problem(task)
    min_width, max_width = checked_widths(min_width, max_width)
    if on_progress is not None and not callable(on_progress):
        raise UsageError(f"on_progress is a function, not {type(on_progress).__name__}")

    def follow(chosen: Sketch) -> Result:
        try:
            return _search(Job(task, chosen, limits, on_progress), min_width, max_width, limits)
        except LimitReached:
            status, reason = Status.OUT_OF_TIME, "Out of time while preparing the task."
        except MemoryError:
            if runs_python(task, chosen):
                raise  # what the user's code raises is theirs to handle
            status = Status.OUT_OF_MEMORY
            reason = "Out of memory: the system gives this process no more."
        statistics = Statistics(total_seconds=limits.elapsed())
        return Result(status, chosen, statistics=statistics, reason=reason)

    if sketch is not None:
        return follow(sketch_for(task, sketch))
    picked = pick(task.domain) if isinstance(task, Task) else None
    result = follow(picked or load_sketch(GOAL_COUNT))
    if picked and result.status in (Status.STUCK, Status.CYCLE):
        return _after(result, follow(load_sketch(GOAL_COUNT)), picked.name)
    return result


def _after(failure: Result, retry: Result, picked: str) -> Result:
    first, second = failure.statistics, retry.statistics
    statistics = replace(
        second,
        expanded=first.expanded + second.expanded,
        generated=first.generated + second.generated,
        search_seconds=first.search_seconds + second.search_seconds,
    )
    note = f"The sketch '{picked}' gave up, so siwr tried {GOAL_COUNT}. {failure.reason}"
    return replace(retry, statistics=statistics, notes=[note])


def _default_width(sketch: Sketch) -> int:
    return min(MAX_WIDTH, max(_USUAL_WIDTH, sketch.width or 0)) if sketch.rules else MAX_WIDTH


def _search(job: Job, min_width: int, max_width: int | None, limits: Limits) -> Result:
    if max_width is None:
        max_width = max(min_width, _default_width(job.sketch))
    outcome, effort = job.siw_r(min_width, max_width)
    values = job.values(outcome["initial_values"] or [])
    subproblems = []
    for rule, width, labels, numbers, *nodes in outcome["segments"]:
        before, values = dict(values), job.values(numbers)
        actions = job.actions(labels)
        subproblems.append(Subproblem(job.rule_name(rule), width, actions, before, values, *nodes))
    result = Result(
        Status(outcome["status"]),
        job.sketch,
        subproblems=subproblems,
        final_values=dict(values),
        applicable_rules=applicable_rules(job.sketch, values),
    )
    if result:
        plan = [action for subproblem in subproblems for action in subproblem.actions]
        cost = job.model.cost([label for segment in outcome["segments"] for label in segment[2]])
        result = replace(result, plan=plan, cost=cost)
    else:
        result = replace(result, reason=explain(result, outcome, job, max_width))
    widths = [subproblem.width for subproblem in subproblems]
    average = sum(widths) / len(widths) if widths else None
    statistics = Statistics(
        effort["expanded"],
        effort["generated"],
        average,
        max(widths, default=None),
        effort["seconds"],
        limits.elapsed(),
    )
    return replace(result, statistics=statistics)
