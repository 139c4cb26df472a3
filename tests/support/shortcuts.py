"""Runs SIW_R in the core with or without its shortcuts, and tells which it took."""

from collections import Counter
from typing import NamedTuple

from siwr._engine.job import Bounds, Job
from siwr._engine.limits import Limits


class CoreRun(NamedTuple):
    status: str
    #: As in `PlainSearch.serialize`. None if no action can achieve a goal, so no search ran.
    subproblems: list | None
    expanded: int
    shortcuts: Counter


def run_core(task, sketch, max_width, skips=True):
    job = Job(task, sketch, Limits(None, None))
    outcome, effort = job.siw_r(Bounds(0, max_width), skips=skips)
    subproblems = [
        (job.rule_name(rule), width, job.actions(labels), job.values(numbers))
        for rule, width, labels, numbers, *_ in outcome["segments"]
    ]
    return CoreRun(
        outcome["status"],
        None if outcome["unreachable_goal"] else subproblems,
        effort["expanded"],
        Counter(effort["shortcuts"]),
    )
