"""The evidence of a check: states, the ways to them, and what is wrong there."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple, overload

from siwr._base.records import dataclass
from siwr._base.services import service
from siwr._base.text import counted
from siwr._engine.values import Values

#: A whole number, or `math.inf` where no chain is admissible.
Width = int | float
Chain = tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class Leg:
    """A shortest way from one state to a closest subgoal."""

    #: The first rule that its ends satisfy, or None if they satisfy none.
    rule: str | None
    actions: tuple[Any, ...]
    #: The feature values at its end.
    values: Values


@dataclass(frozen=True, repr=False)
class Witness:
    """A state of a task, the way there, and the subproblem that starts in it, if any."""

    task: str
    #: The way from the initial state.
    legs: tuple[Leg, ...]
    values: Values
    #: The rules whose conditions hold in the state.
    rules: tuple[str, ...]
    width: Width | None = None
    #: The way on, to one of the closest subgoals.
    subgoal: Leg | None = None
    #: The tuples t1, t2, ... of an admissible chain. A width of 0 needs none.
    chain: Chain = ()

    @property
    def actions(self) -> list[Any]:
        """The actions that lead from the initial state to this one."""
        return [action for leg in self.legs for action in leg.actions]

    def __repr__(self) -> str:
        width = "" if self.width is None else f", width {self.width}"
        return f"<Witness in {self.task}: after {counted(len(self.actions), 'action')}{width}>"


@dataclass(frozen=True, repr=False)
class Failure:
    """Something that does not hold. `str(failure)` tells it with its witnesses."""

    kind: Literal["termination", "goal_separation", "width", "dead_end", "cycle", "unsolvable"]
    reason: str
    #: One; but empty for termination, and a goal state and another for goal separation.
    witnesses: tuple[Witness, ...] = ()
    #: A place in the witness's `actions`, from 0: of the one that put the goal out of reach, if
    #: that is known, or of the first one of the cycle.
    step: int | None = None

    def __repr__(self) -> str:
        return f"<Failure {self.kind}{''.join(f' in {w.task}' for w in self.witnesses[:1])}>"

    def __str__(self) -> str:
        return "\n".join(service("failure")(self))


class Entry(NamedTuple):
    """A subproblem, with only the last leg of the way to it."""

    #: The place of the subproblem that `leg` solves. None at the initial state.
    parent: int | None
    leg: Leg
    rules: tuple[str, ...]
    width: Width | None
    subgoal: Leg | None
    chain: Chain


@dataclass(frozen=True, repr=False)
class Subproblems(Sequence[Witness]):
    """The subproblems of a task. Their ways share so much that each is spelled out on demand."""

    _task: str
    _entries: tuple[Entry, ...] = ()

    def __len__(self) -> int:
        return len(self._entries)

    @overload
    def __getitem__(self, place: int) -> Witness: ...

    @overload
    def __getitem__(self, place: slice) -> list[Witness]: ...

    def __getitem__(self, place: int | slice) -> Witness | list[Witness]:
        if isinstance(place, slice):
            return [self[each] for each in range(len(self))[place]]
        entry = last = self._entries[place]
        legs = []
        while entry.parent is not None:
            legs.append(entry.leg)
            entry = self._entries[entry.parent]
        way = tuple(reversed(legs))
        return Witness(
            self._task, way, last.leg.values, last.rules, last.width, last.subgoal, last.chain
        )

    def __repr__(self) -> str:
        return f"<{counted(len(self), 'subproblem')} of {self._task}>"


def entries_of(subproblems: Subproblems) -> tuple[Entry, ...]:
    """What is known of each without spelling out its way."""
    return subproblems._entries
