"""Goal separation: no Boolean valuation belongs both to a goal state and to another state."""

from __future__ import annotations

from siwr._check.witness import Failure, Witness


class Representatives:
    """For each Boolean valuation, the nearest goal state and other state, over all tasks."""

    def __init__(self) -> None:
        self._nearest: dict[tuple[bool, tuple[bool, ...]], Witness] = {}

    def add(self, is_goal: bool, witness: Witness) -> None:
        key = is_goal, tuple(map(bool, witness.values.values()))
        self._nearest[key] = min(self._nearest.get(key, witness), witness, key=_length)

    def failure(self) -> Failure | None:
        pairs = [
            (goal, self._nearest[False, valuation])
            for (is_goal, valuation), goal in self._nearest.items()
            if is_goal and (False, valuation) in self._nearest
        ]
        if not pairs:
            return None
        reason = (
            "The features do not separate the goals: these two states agree on each Boolean, "
            "and on which numbers are 0."
        )
        return Failure("goal_separation", reason, min(pairs, key=lambda p: sum(map(_length, p))))


def _length(witness: Witness) -> int:
    return len(witness.actions)
