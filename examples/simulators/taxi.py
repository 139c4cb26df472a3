"""Plans in Gymnasium's Taxi, with features in description logic.

Run it as `python examples/simulators/taxi.py [SEED]`.
"""

from __future__ import annotations

import sys
from collections.abc import Hashable, Iterator

import gymnasium

import siwr

ENVIRONMENT = "Taxi-v4"
ACTIONS = ("south", "north", "east", "west", "pickup", "dropoff")
PLACES = ("red", "green", "yellow", "blue", "taxi")

SKETCH = siwr.parse_sketch(r"""
sketch taxi
width 1

feature aboard = not empty(passenger[0] & {taxi})
feature waiting = count(goal(passenger[0]) \ passenger[0])

rule fetch: not aboard -> aboard
rule deliver: aboard -> not aboard, dec waiting
""")


class Taxi:
    """A state is the environment's own: one number."""

    def __init__(self, seed: int) -> None:
        self._env = gymnasium.make(ENVIRONMENT).unwrapped
        self._start, _ = self._env.reset(seed=seed)

    def initial_state(self) -> int:
        return self._start

    def successors(self, state: int) -> Iterator[tuple[int, int]]:
        for action in range(len(ACTIONS)):
            self._env.s = state
            yield action, self._env.step(action)[0]

    def atoms(self, state: int) -> list[Hashable]:
        row, column, passenger, _ = self._env.decode(state)
        # One atom for the cell, not one for each coordinate: that keeps driving at width 1.
        return [("cab", (row, column)), ("passenger", PLACES[passenger])]

    def goal_atoms(self) -> list[Hashable]:
        *_, destination = self._env.decode(self._start)
        return [("passenger", PLACES[destination])]

    def is_goal(self, state: int) -> bool:
        *_, passenger, destination = self._env.decode(state)
        return passenger == destination


def main(seed: int = 0) -> None:
    result = siwr.solve(Taxi(seed), SKETCH, max_width=1)
    if result.plan is None:
        sys.exit(result.reason)
    print(result)
    for subproblem in result.subproblems:
        print(f"{subproblem.rule}:", *(ACTIONS[action] for action in subproblem.actions))

    env = gymnasium.make(ENVIRONMENT)
    env.reset(seed=seed)
    rewards = [env.step(action)[1] for action in result.plan]
    print(f"Return in a fresh environment: {sum(rewards)}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:2]))
