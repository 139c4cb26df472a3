"""The problem that starts where some actions end."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from siwr._model.task import Task

if TYPE_CHECKING:
    from siwr._engine.job import Job
    from siwr._model.simulator import Simulator


def restarted(job: Job, labels: Sequence[Sequence[int]]) -> Task | Simulator[Any, Any]:
    """After actions that the core has taken in this job."""
    if not labels:
        return job.problem
    if not isinstance(job.problem, Task):
        return SimulatorFrom(job.problem, job.model.state(labels[-1], ()))
    from siwr._validate.validation import task_after  # a plan does not pay for the validator

    return task_after(job.problem, job.actions(labels))


class SimulatorFrom:
    """A simulator with another initial state."""

    def __init__(self, simulator: Simulator[Any, Any], state: object) -> None:
        self._simulator, self._state = simulator, state
        self.goal_atoms = getattr(simulator, "goal_atoms", None)

    def initial_state(self) -> Any:
        return self._state

    def successors(self, state: Any) -> Any:
        return self._simulator.successors(state)

    def atoms(self, state: Any) -> Any:
        return self._simulator.atoms(state)

    def is_goal(self, state: Any) -> bool:
        return self._simulator.is_goal(state)
