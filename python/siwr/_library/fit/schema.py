"""An action as a flat set of literals, the form in which sketches and domains are compared."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from enum import IntEnum

from siwr._base.hints import NamedTuple

#: In a deleted atom, the term that stands for every object.
EVERY = "*"


class Role(IntEnum):  # a plain Enum is slow to hash
    """Where a literal stands in its action. A parameter's type is a `NEEDS` literal."""

    NEEDS = 0
    FORBIDS = 1
    ADDS = 2
    DELETES = 3


class Literal(NamedTuple):
    role: Role
    predicate: str
    #: Parameters, with a leading `?`, constants and `EVERY`.
    terms: tuple[str, ...]

    @property
    def symbol(self) -> str:
        """The predicate with its arity, since a type may share its name with a relation."""
        return f"{self.predicate}/{len(self.terms)}"

    @property
    def is_effect(self) -> bool:
        return self.role in (Role.ADDS, Role.DELETES)

    def in_role(self, role: Role) -> Literal:
        return Literal(role, self.predicate, self.terms)


class Schema(NamedTuple):
    name: str
    parameters: tuple[str, ...]
    #: The literals that give parameters their types. They are among `literals`.
    types: tuple[Literal, ...]
    literals: tuple[Literal, ...]
    #: The literals that a matching action may lack.
    optional: frozenset[Literal]
    #: For a case of an action, which `make_case` explains, that action.
    parent: Schema | None = None

    @property
    def required(self) -> list[Literal]:
        return [literal for literal in self.literals if literal not in self.optional]


def make_schema(
    name: str,
    parameters: Sequence[str],
    types: Mapping[str, str],
    required: Iterable[Literal],
    optional: Iterable[Literal] = (),
) -> Schema:
    """A schema without the effects that change nothing, and with its idle guards optional."""
    typed = tuple(Literal(Role.NEEDS, kind, (parameter,)) for parameter, kind in types.items())
    certain = _without_idle_effects(dict.fromkeys((*typed, *required)))
    uncertain = [literal for literal in dict.fromkeys(optional) if literal not in certain]
    guards = [literal for literal in certain if _is_idle_guard(literal, certain)]
    return Schema(
        name, tuple(parameters), typed, (*certain, *uncertain), frozenset((*guards, *uncertain))
    )


def make_case(
    parent: Schema,
    number: int,
    variables: Sequence[str],
    types: Mapping[str, str],
    required: Iterable[Literal],
    optional: Iterable[Literal] = (),
) -> Schema:
    """A conditional effect, as the whole action for some `variables` that meet its condition.

    So it is matched like any action, and its parent's literals tie it to that parent.
    """
    parent_types = {literal.terms[0]: literal.predicate for literal in parent.types}
    parent_optional = (literal for literal in parent.literals if literal in parent.optional)
    return make_schema(
        f"{parent.name} when {number}",
        (*parent.parameters, *variables),
        {**parent_types, **types},
        (*parent.required, *required),
        (*parent_optional, *optional),
    )._replace(parent=parent)


def _without_idle_effects(literals: dict[Literal, None]) -> dict[Literal, None]:
    """An add beats a delete of the same atom, and adding what already holds does nothing."""
    kept = [
        literal
        for literal in literals
        if literal.role is not Role.DELETES or literal.in_role(Role.ADDS) not in literals
    ]
    deleted = {literal.predicate for literal in kept if literal.role is Role.DELETES}
    return {
        literal: None
        for literal in kept
        if literal.role is not Role.ADDS
        or literal.in_role(Role.NEEDS) not in literals
        or literal.predicate in deleted
    }


def _is_idle_guard(guard: Literal, literals: dict[Literal, None]) -> bool:
    """Whether `guard` only forbids moving to where one is, or achieving what is achieved."""
    added = guard.in_role(Role.ADDS)
    if guard.role is not Role.FORBIDS or added not in literals:
        return False
    others = [literal for literal in literals if literal.is_effect and literal != added]
    return not others or any(
        other.role is Role.DELETES
        and other.predicate == guard.predicate
        and other.in_role(Role.NEEDS) in literals
        for other in others
    )


def implied_types(schemas: Sequence[Schema]) -> list[frozenset[Literal]]:
    """For each schema, its unary preconditions that another precondition makes needless.

    If everything that any action puts in `holding(_)` is a block, `holding(x)` implies `block(x)`.
    """
    shared: dict[tuple[str, int], set[str]] = {}
    for schema in schemas:
        kinds: dict[str, set[str]] = {parameter: set() for parameter in schema.parameters}
        for literal in unary_preconditions(schema):
            kinds[literal.terms[0]].add(literal.predicate)
        for literal in schema.literals:
            for index, term in enumerate(literal.terms):
                if term in kinds:
                    slot = (literal.symbol, index)
                    shared[slot] = shared.get(slot, kinds[term]) & kinds[term]

    def implied_in(schema: Schema) -> frozenset[Literal]:
        return frozenset(
            Literal(Role.NEEDS, kind, (term,))
            for literal in schema.required
            if literal.role is Role.NEEDS and literal not in schema.types
            for index, term in enumerate(literal.terms)
            if term in schema.parameters
            for kind in shared[literal.symbol, index]
            if kind != literal.predicate
        )

    return [implied_in(schema) for schema in schemas]


def unary_preconditions(schema: Schema) -> list[Literal]:
    return [
        literal
        for literal in schema.required
        if literal.role is Role.NEEDS
        and len(literal.terms) == 1
        and literal.terms[0] in schema.parameters
    ]
