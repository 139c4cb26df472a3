"""The protocol of a state model that has no PDDL."""

from __future__ import annotations

import contextlib
from collections.abc import Hashable, Iterable
from typing import Protocol, TypeVar, runtime_checkable

_State = TypeVar("_State")
_Action_co = TypeVar("_Action_co", covariant=True)


@runtime_checkable
class Simulator(Protocol[_State, _Action_co]):
    """A deterministic black box to plan with. States and actions are any objects.

    It may also have a method `goal_atoms()`, which gives the atoms that `goal(...)` and the goal
    counter read.
    """

    def initial_state(self) -> _State: ...

    def successors(self, state: _State, /) -> Iterable[tuple[_Action_co, _State]]:
        """Each applicable action with the state that it leads to. `state` must stay as it is."""

    def atoms(self, state: _State, /) -> Iterable[Hashable]:
        """What is true in the state: tuples like `("at", "robot", (2, 3))`, or plain names.

        States with the same atoms are taken to be the same.
        """

    def is_goal(self, state: _State, /) -> bool: ...


def is_same_action(action: object, other: object) -> bool:
    # Arrays compare element by element, and have no truth value.
    with contextlib.suppress(ValueError):
        return action is other or bool(action == other)
    return False
