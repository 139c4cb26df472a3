"""Finds the action that put the goal out of reach, where a few short searches can tell."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from siwr._base.text import counted
from siwr._check.graph import Graph
from siwr._check.witness import Failure
from siwr._engine.job import Job
from siwr._engine.limits import LimitReached, Limits
from siwr._engine.restart import restarted
from siwr._model.task import Task
from siwr._sketch import Sketch

if TYPE_CHECKING:
    from siwr._model.simulator import Simulator


#: About a second of the core's work.
_PROOF_EFFORT = 50_000_000


def is_solvable(problem: Task | Simulator[Any, Any], limits: Limits) -> bool | None:
    """Whether the problem has a plan, or None if a short search cannot tell."""
    try:
        return Job(problem, Sketch(), limits.remaining(), work_limit=_PROOF_EFFORT).is_solvable()
    except LimitReached:
        return None


def dead_end_failure(graph: Graph, has_plan: bool, limits: Limits) -> Failure:
    """The failure of the first dead end. `has_plan` says that the task is known to have one."""
    state = graph.dead_ends[0]
    labels = [label for edge in graph.way_to(state) for label in edge.labels]
    alive, dead = 0, len(labels)
    while has_plan and dead - alive > 1:
        middle = (alive + dead) // 2
        solvable = is_solvable(restarted(graph.job, labels[:middle]), limits)
        if solvable is None:
            break
        alive, dead = (middle, dead) if solvable else (alive, middle)
    witness = graph.witness(state)
    count = len(graph.dead_ends)
    reason = "The sketch can walk into a dead end"
    reason += f" ({counted(count, 'such state')} found)." if count > 1 else "."
    if not has_plan:
        reason += " The task itself may have no plan."
    elif dead - alive == 1:
        reason += f" Action {dead}, {witness.actions[alive]}, puts the goal out of reach."
        return Failure("dead_end", reason, (witness,), alive)
    return Failure("dead_end", reason, (witness,))
