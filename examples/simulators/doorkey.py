"""Plans in MiniGrid's DoorKey 16x16, with features that are Python functions.

Run it as `python examples/simulators/doorkey.py [SEED]`.
"""

from __future__ import annotations

import sys
from collections.abc import Hashable, Iterator
from dataclasses import dataclass

import gymnasium
from minigrid.core.actions import Actions
from minigrid.core.world_object import Door, WorldObj

import siwr
from siwr.features import boolean

ENVIRONMENT = "MiniGrid-DoorKey-16x16-v0"


@dataclass
class Snapshot:
    """All that a step can change. Walls, the key and the door are shared, and not copied."""

    position: tuple[int, int]
    direction: int
    carrying: WorldObj | None
    cells: list[WorldObj | None]
    is_locked: bool
    is_open: bool
    has_won: bool


SKETCH = siwr.Sketch(
    {
        "has_key": boolean(lambda state: state.carrying is not None),
        "locked": boolean(lambda state: state.is_locked),
        "arrived": boolean(lambda state: state.has_won),
    },
    {
        "fetch_key": "locked, not has_key -> has_key",
        "unlock": "locked, has_key -> not locked",
        "leave": "not locked, not arrived -> arrived, any has_key",
    },
    name="doorkey",
    width=1,
)


class DoorKey:
    """One environment makes every step, and is put back before each."""

    def __init__(self, seed: int) -> None:
        # Each step renders what the agent sees, which is not used here: keep it small.
        self._env = gymnasium.make(ENVIRONMENT, agent_view_size=3).unwrapped
        self._env.reset(seed=seed)
        self._door = next(cell for cell in self._env.grid.grid if isinstance(cell, Door))
        self._start = self._save(has_won=False)

    def initial_state(self) -> Snapshot:
        return self._start

    def successors(self, state: Snapshot) -> Iterator[tuple[Actions, Snapshot]]:
        for action in Actions:
            self._restore(state)
            _, reward, *_ = self._env.step(action)
            yield action, self._save(has_won=reward > 0)

    def atoms(self, state: Snapshot) -> Iterator[Hashable]:
        # One atom for the whole pose: that keeps walking at width 1.
        yield "agent", state.position, state.direction
        yield "door", "locked" if state.is_locked else "open" if state.is_open else "closed"
        for place, cell in enumerate(state.cells):
            if cell and cell.can_pickup():
                yield "key", place

    def is_goal(self, state: Snapshot) -> bool:
        return state.has_won

    def _save(self, has_won: bool) -> Snapshot:
        env, door = self._env, self._door
        x, y = map(int, env.agent_pos)
        cells = list(env.grid.grid)
        return Snapshot(
            (x, y), int(env.agent_dir), env.carrying, cells, door.is_locked, door.is_open, has_won
        )

    def _restore(self, state: Snapshot) -> None:
        env, door = self._env, self._door
        env.agent_pos, env.agent_dir, env.carrying = state.position, state.direction, state.carrying
        env.grid.grid = list(state.cells)
        door.is_locked, door.is_open = state.is_locked, state.is_open
        env.step_count = 0  # or the search would use up the episode's time


def main(seed: int = 0) -> None:
    result = siwr.solve(DoorKey(seed), SKETCH, max_width=1)
    if result.plan is None:
        sys.exit(result.reason)
    print(result)
    for subproblem in result.subproblems:
        print(f"{subproblem.rule}:", *(action.name for action in subproblem.actions))

    env = gymnasium.make(ENVIRONMENT)
    env.reset(seed=seed)
    rewards = [env.step(action)[1] for action in result.plan]
    print(f"Return in a fresh environment: {sum(rewards):.3f}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:2]))
