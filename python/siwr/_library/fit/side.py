"""What the search needs to know of one side of a match, worked out once."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence

from siwr._library.fit.schema import Literal, Role, Schema, implied_types, unary_preconditions
from siwr._library.fit.similarity import similarity


class Operator:
    """A schema with the literals that its counterpart must have, and those it may lack."""

    def __init__(
        self, schema: Schema, marks: Sequence[Literal], mere_types: frozenset[Literal]
    ) -> None:
        self.schema = schema
        #: The preconditions on one parameter that no action changes, types among them.
        self.marks = marks
        #: The literals that only name a parameter's type.
        self.mere_types = mere_types
        self.essential = [each for each in schema.required if each not in mere_types]
        self._fewest = _shapes(self.essential)
        self._most = _shapes(schema.literals)
        self._vocabulary = " ".join(literal.predicate for literal in schema.literals)

    def candidates(self, others: Sequence[Operator]) -> list[Operator]:
        """Those with the right numbers of parameters and literals, the most alike first."""
        possible = [
            other
            for other in others
            if len(other.schema.parameters) == len(self.schema.parameters)
            and (other.schema.parent is None) == (self.schema.parent is None)
            and self._fewest <= other._most
            and other._fewest <= self._most
        ]
        return sorted(possible, key=self._likeness, reverse=True) if possible[1:] else possible

    def _likeness(self, other: Operator) -> tuple[float, float]:
        names = similarity(self.schema.name, other.schema.name)
        return similarity(self._vocabulary, other._vocabulary), names


class Side:
    """The actions that a sketch assumes, or those that a domain has."""

    def __init__(self, schemas: Sequence[Schema], is_sketch: bool) -> None:
        literals = [literal for schema in schemas for literal in schema.literals]
        changed = {literal.symbol for literal in literals if literal.is_effect}
        self.operators = []
        for schema, implied in zip(schemas, implied_types(schemas), strict=True):
            marks = [each for each in unary_preconditions(schema) if each.symbol not in changed]
            types = frozenset(schema.types)
            mere_types = implied & types if is_sketch else implied & set(marks) | types
            self.operators.append(Operator(schema, marks, mere_types))
        self.uses = Counter(literal.symbol for literal in literals)
        self._roles: dict[str, set[Role]] = {symbol: set() for symbol in self.uses}
        self._essential_roles: dict[str, set[Role]] = {symbol: set() for symbol in self.uses}
        for literal in literals:
            self._roles[literal.symbol].add(literal.role)
        for operator in self.operators:
            for literal in operator.essential:
                self._essential_roles[literal.symbol].add(literal.role)

    def may_pair(self, symbol: str, other: Side, other_symbol: str) -> bool:
        """Whether each of two symbols can play all the roles that the other must."""
        return (
            self._essential_roles[symbol] <= other._roles[other_symbol]
            and other._essential_roles[other_symbol] <= self._roles[symbol]
        )


def _shapes(literals: Iterable[Literal]) -> Counter[tuple[Role, int]]:
    return Counter((literal.role, len(literal.terms)) for literal in literals)
