"""Turns names into the numbers that the core works on, and its answers back into names."""

from __future__ import annotations

from collections.abc import Sequence

from siwr._base.hints import Any, Protocol
from siwr._sketch import Sketch

#: A predicate's number with its arguments' numbers.
CoreFact = tuple[int, list[int]]


class Model(Protocol):
    """A task or a simulator, on its way through one run of the core."""

    #: How many successors a proof that there is no plan may generate.
    proof_effort: int

    def bind(self, sketch: Sketch) -> Sketch:
        """The sketch with its names checked against this model."""

    def predicate_number(self, name: str) -> int: ...

    def is_type(self, name: str) -> bool: ...

    def object_number(self, name: str) -> int: ...

    def object_name(self, number: int) -> Any: ...

    def lower(self) -> object:
        """What the core builds its state model from, once the sketch has its numbers."""

    def action(self, label: Sequence[int]) -> Any: ...

    def fact(self, fact: CoreFact) -> tuple[Any, ...] | None:
        """`(predicate, *arguments)`, or None for a fact that only the core needs."""

    def state(self, label: Sequence[int], toggled: Sequence[CoreFact]) -> Any:
        """What a Python feature is given in the state that an action led to.

        For a task, `toggled` are the atoms in which it differs from the last one asked for.
        """

    def cost(self, labels: Sequence[Sequence[int]]) -> int | float: ...

    def doubts(self) -> list[str]:
        """What may be wrong with the sketch, as far as a failed run shows."""
