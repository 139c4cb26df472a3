"""Shortens a simulator's plan, by replaying it without some of its actions.

The core cannot do this, since it knows a simulator's action only as a step between two states.
"""

from __future__ import annotations

import contextlib
from typing import Any

from siwr._engine.limits import LimitReached, Limits
from siwr._model.simulator import Simulator, is_same_action

#: Every plan may ask the simulator for so many successors, however short its search was.
_LEAST_SUCCESSORS = 2_000


class _SpentError(Exception):
    pass


class _Replay:
    def __init__(self, simulator: Simulator[Any, Any], successors: int, limits: Limits) -> None:
        self._simulator = simulator
        self._successors_left = successors
        self._limits = limits

    def run(self, state: object, actions: list[Any]) -> list[tuple[Any, Any]] | None:
        """The steps to a goal state, leaving out the actions that are not applicable."""
        steps: list[tuple[Any, Any]] = []
        for wanted in actions:
            if self._simulator.is_goal(state):
                break
            self._limits.check()
            successors = list(self._simulator.successors(state))
            self._successors_left -= 1 + len(successors)
            if self._successors_left < 0:
                raise _SpentError
            for action, successor in successors:
                if is_same_action(action, wanted):
                    state = successor
                    steps.append((action, state))
                    break
        return steps if self._simulator.is_goal(state) else None


def shorten_by_replay(
    simulator: Simulator[Any, Any], plan: list[Any], successors: int, limits: Limits
) -> list[Any]:
    """Cuts loops and eliminates actions, for about so many `successors` of the simulator."""
    replay = _Replay(simulator, _LEAST_SUCCESSORS + successors, limits)
    initial, steps = simulator.initial_state(), None
    with contextlib.suppress(_SpentError, LimitReached):
        steps = replay.run(initial, plan)
        if steps is None:  # its actions do not tell the successors apart
            return plan
        atoms = [frozenset(simulator.atoms(s)) for s in [initial, *(state for _, state in steps)]]
        last_visit = {state: place for place, state in enumerate(atoms)}
        direct, place = [], last_visit[atoms[0]]
        while place < len(steps):
            direct.append(steps[place][0])
            place = last_visit[atoms[place + 1]]
        if len(direct) < len(steps):
            steps = replay.run(initial, direct) or steps
        place = 0
        while place < len(steps):
            before = steps[place - 1][1] if place else initial
            rest = replay.run(before, [action for action, _ in steps[place + 1 :]])
            if rest is None:
                place += 1
            else:
                steps[place:] = rest
    return plan if steps is None else [action for action, _ in steps]
