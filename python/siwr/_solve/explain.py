"""Says why a search ended without a plan, and what to try."""

from __future__ import annotations

from typing import TYPE_CHECKING

from siwr._base.records import replace
from siwr._base.text import counted
from siwr._engine.hunt import find_near_miss
from siwr._engine.job import Job, labels_of
from siwr._engine.limits import MAX_WIDTH, Limits
from siwr._engine.status import Status
from siwr._engine.values import format_values
from siwr._library.choice import BUILT_IN
from siwr._model.task import Task
from siwr._solve.result import Result

if TYPE_CHECKING:
    from siwr._engine.job import Outcome

_LONGEST_CYCLE_SHOWN = 12
_EXHAUSTED = "every reachable state was searched, and none is a goal"


def explain(result: Result, outcome: Outcome, job: Job, max_width: int) -> Result:
    """The result of SIW_R with where and why it ended."""
    if outcome["unreachable_goal"]:
        literal = job.literal(*outcome["unreachable_goal"])
        reason = f"The task is unsolvable: the goal needs {literal}, which no action can achieve."
        return replace(result, reason=reason)
    if result.status is Status.UNSOLVABLE:
        return replace(result, reason=f"The task is unsolvable: {_EXHAUSTED}.")
    if outcome["cycle_start"] is not None:
        headline = _cycle(result, outcome["cycle_start"], job)
    elif result.status is Status.STUCK:
        headline = f"Stuck {_place(result)}: no subgoal was found within width {max_width}."
    else:
        headline = f"{_stop(result.status)} {_place(result)}."
    lines = [headline]
    if result.final_values:
        lines.append(f"Feature values there: {format_values(result.final_values)}.")
        lines.append(f"Rules that apply there: {', '.join(result.applicable_rules) or 'none'}.")
    return replace(result, reason="\n".join([*lines, *job.model.doubts()]))


def advise(
    result: Result, outcome: Outcome, job: Job, max_width: int, work: int, limits: Limits
) -> Result:
    """Adds what to try, for the last search of a run. That may take some further searches."""
    if (
        result.status is Status.STUCK
        and outcome["solvable"] is not False
        and job.sketch.name not in BUILT_IN
    ):
        way = labels_of(outcome)
        result = replace(result, near_miss=find_near_miss(job, way, max_width, work, limits))
    if result.status is Status.STUCK:
        advice = _when_stuck(result, outcome["solvable"], job, max_width)
    elif result.status is Status.CYCLE:
        advice = (
            "Try `siwr check` on the sketch, and make one of these rules decrease a feature that "
            "the others cannot increase."
        )
    elif result.status in (Status.OUT_OF_TIME, Status.OUT_OF_MEMORY):
        advice = f"Try a higher {_resource(result.status)} limit, or a sketch with nearer subgoals."
    else:
        return result
    return replace(result, reason=f"{result.reason}\n{advice}")


def explain_best_first(status: Status) -> str:
    if status is Status.UNSOLVABLE:
        return "The task is unsolvable: no reachable state is a goal."
    advice = (
        f"\nTry a higher {_resource(status)} limit, or a sketch: `siwr learn` makes one from small "
        "tasks of the domain."
    )
    return f"{_stop(status)} in best-first search." + advice * (status is not Status.INTERRUPTED)


def with_causes(result: Result, problem: object, limits: Limits) -> Result:
    """An unsolvable task's result, with what is likely to be at fault."""
    if not isinstance(problem, Task) or "which no action can achieve" in str(result.reason):
        return result
    from siwr._solve.causes import likely_causes

    return replace(result, reason="\n".join([str(result.reason), *likely_causes(problem, limits)]))


def _resource(status: Status) -> str:
    return "time" if status is Status.OUT_OF_TIME else "memory"


def _stop(status: Status) -> str:
    return "Interrupted" if status is Status.INTERRUPTED else f"Out of {_resource(status)}"


def _place(result: Result) -> str:
    if not result.subproblems:
        return "in the initial state"
    actions = counted(len(result.actions), "action")
    return f"in subproblem {len(result.subproblems) + 1}, after {actions}"


def _cycle(result: Result, start: int, job: Job) -> str:
    rules = [str(subproblem.rule) for subproblem in result.subproblems[start:]]
    shown = rules[:_LONGEST_CYCLE_SHOWN] + ["..."] * (len(rules) > _LONGEST_CYCLE_SHOWN)
    return (
        f"The sketch '{job.sketch.name}' cycles: following {', then '.join(shown)} leads back "
        f"to the state where subproblem {start + 1} began."
    )


def _when_stuck(result: Result, solvable: bool | None, job: Job, max_width: int) -> str:
    if solvable is False:
        return (
            f"That state is a dead end, which following '{job.sketch.name}' led into. Try a sketch "
            "with a feature that tells such states apart, or that orders the goals."
        )
    miss = result.near_miss
    if miss and miss.solves:
        return str(miss)
    known = "The goal can still be reached" if solvable else "The task may still have a plan"
    others = f"max_width={max_width + 1}, " * (max_width < MAX_WIDTH) + 'or search="auto"'
    if miss:
        return f"{miss}\n{known}. Or try nearer subgoals, {others}."
    if job.sketch.rules and not result.applicable_rules:
        return f"{known}. Try adding a rule for these feature values, {others}."
    return f"{known}. Try a sketch with nearer subgoals that avoids dead ends, {others}."
