"""The states and steps of a task, as a program sees them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property, reduce
from operator import xor

from siwr._base.hints import Any, NamedTuple, Protocol
from siwr._base.text import counted, listed

#: Atoms as `(predicate, *objects)`.
Atoms = frozenset[tuple[str, ...]]


class Step(NamedTuple):
    """An action with objects for its parameters. `str(step)` is its line in a plan."""

    name: str
    arguments: tuple[str, ...] = ()

    def __str__(self) -> str:
        return listed([self.name, *self.arguments])


class Space(Protocol):
    """What answers for the states of one task."""

    initial_atoms: Atoms
    initial_key: int

    def applicable(self, state: State) -> list[Step]: ...

    def effect(self, state: State, step: object) -> tuple[Atoms, int]:
        """The atoms that the step changes, and the goals that are then unmet."""


def key_of(atoms: Iterable[tuple[str, ...]]) -> int:
    """A hash that a step can update from the atoms that it changes."""
    return reduce(xor, map(hash, atoms), 0)


class State:
    """A state of a task. It never changes, and equals any other state with the same atoms.

    `task.initial_state` gives the first one.
    """

    def __init__(
        self, space: Space, flips: Atoms, unmet_goals: int, key: int | None = None
    ) -> None:
        self._space = space
        #: The atoms in which it differs from the initial state. So a step costs nothing for the
        #: static facts, which are most of a large task.
        self._flips = flips
        self._unmet_goals = unmet_goals
        self._key = space.initial_key ^ key_of(flips) if key is None else key

    @property
    def atoms(self) -> Atoms:
        """All that hold, as `(predicate, *objects)`. Static and derived ones are among them."""
        return self._atoms

    @cached_property
    def _atoms(self) -> Atoms:
        return self._flips ^ self._space.initial_atoms

    @property
    def is_goal(self) -> bool:
        return self._unmet_goals == 0

    def applicable(self) -> list[Step]:
        """The steps that can be taken here, always in the same order."""
        return self._space.applicable(self)

    def after(self, step: Step | str | Sequence[str]) -> State:
        """The state that a step leads to. It may also be a line of a plan, or a tuple of names.

        Raises `InputError` if it cannot be taken here, and names the precondition that fails.
        """
        changes, unmet_goals = self._space.effect(self, step)
        return State(self._space, changes ^ self._flips, unmet_goals, self._key ^ key_of(changes))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, State):
            return NotImplemented
        if self._space is other._space:
            return self._flips == other._flips
        return self._key == other._key and self.atoms == other.atoms

    def __hash__(self) -> int:
        return self._key

    def __reduce__(self) -> tuple[Any, ...]:
        """Without the key, since another process has other hashes."""
        return State, (self._space, self._flips, self._unmet_goals)

    def __repr__(self) -> str:
        return f"<State: {counted(len(self.atoms), 'atom')}{', a goal state' * self.is_goal}>"
