"""Says why a search ended without a plan, and what to try."""

from __future__ import annotations

from typing import TYPE_CHECKING

from siwr._base.text import counted
from siwr._engine.job import Job
from siwr._engine.limits import MAX_WIDTH
from siwr._engine.status import Status
from siwr._engine.values import format_values
from siwr._solve.result import Result

if TYPE_CHECKING:
    from siwr._engine.job import Outcome

_LONGEST_CYCLE_SHOWN = 12


def explain(result: Result, outcome: Outcome, job: Job, max_width: int) -> str:
    if outcome["unreachable_goal"]:
        literal = job.literal(*outcome["unreachable_goal"])
        return f"The task is unsolvable: the goal needs {literal}, which no action can achieve."
    if result.status is Status.UNSOLVABLE:
        return "The task is unsolvable: every reachable state was searched, and none is a goal."
    if outcome["cycle_start"] is not None:
        headline, advice = _cycle(result, outcome["cycle_start"], job)
    elif result.status is Status.STUCK:
        headline = f"Stuck {_place(result)}: no subgoal was found within width {max_width}."
        advice = _advice(result, outcome["solvable"], job, max_width)
    else:
        resource = "time" if result.status is Status.OUT_OF_TIME else "memory"
        headline = f"Out of {resource} {_place(result)}."
        advice = f"Try a higher {resource} limit, or a sketch with nearer subgoals."
    lines = [headline]
    if result.final_values:
        lines.append(f"Feature values there: {format_values(result.final_values)}.")
        lines.append(f"Rules that apply there: {', '.join(result.applicable_rules) or 'none'}.")
    return "\n".join([*lines, *job.model.doubts(), advice])


def _place(result: Result) -> str:
    if not result.subproblems:
        return "in the initial state"
    actions = sum(len(subproblem.actions) for subproblem in result.subproblems)
    return f"in subproblem {len(result.subproblems) + 1}, after {counted(actions, 'action')}"


def _cycle(result: Result, start: int, job: Job) -> tuple[str, str]:
    rules = [str(subproblem.rule) for subproblem in result.subproblems[start:]]
    shown = rules[:_LONGEST_CYCLE_SHOWN] + ["..."] * (len(rules) > _LONGEST_CYCLE_SHOWN)
    return (
        f"The sketch '{job.sketch.name}' cycles: following {', then '.join(shown)} leads back "
        f"to the state where subproblem {start + 1} began.",
        "Try `siwr check` on the sketch, and make one of these rules decrease a feature that the "
        "others cannot increase.",
    )


def _advice(result: Result, solvable: bool | None, job: Job, max_width: int) -> str:
    if solvable is False:
        return (
            f"That state is a dead end, which following '{job.sketch.name}' led into. Try a sketch "
            "with a feature that tells such states apart, or that orders the goals."
        )
    known = "The goal can still be reached" if solvable else "The task may still have a plan"
    wider = f", or --max-width {max_width + 1}" * (max_width < MAX_WIDTH)
    if job.sketch.rules and not result.applicable_rules:
        return f"{known}. Try adding a rule for these feature values{wider}."
    return f"{known}. Try a sketch with nearer subgoals that avoids dead ends{wider}."
