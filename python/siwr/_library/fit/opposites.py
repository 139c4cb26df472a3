"""Other readings of a domain in which one predicate says the opposite of another.

STRIPS has no negation, so a domain may keep `busy` beside `idle`. And where negation is allowed,
it may have `busy` alone where a sketch has `idle`.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice, product

from siwr._library.fit.schema import Literal, Role, Schema

_MOST_READINGS = 16
#: A domain with more was written by a program, and each reading would take seconds.
_MOST_SCHEMAS = 50
_OPPOSITE = {
    Role.NEEDS: Role.FORBIDS,
    Role.FORBIDS: Role.NEEDS,
    Role.ADDS: Role.DELETES,
    Role.DELETES: Role.ADDS,
}


def readings(schemas: list[Schema]) -> Iterator[tuple[list[Schema], frozenset[str]]]:
    """The schemas as they are, and then otherwise, each with the flags that it turns round."""
    yield schemas, frozenset()
    if len(schemas) > _MOST_SCHEMAS:
        return
    pairs = _mirrored_pairs(schemas)
    paired = {predicate for pair in pairs for predicate in pair}
    literals = [literal for schema in schemas for literal in schema.literals]
    forbidden = (
        each.predicate for each in literals if each.role is Role.FORBIDS and not each.terms
    )
    # Each choice maps a predicate to the one whose negation replaces it, which may be itself.
    choices = [[{a: b}, {b: a}] for a, b in pairs]
    choices += [[{}, {flag: flag}] for flag in dict.fromkeys(forbidden) if flag not in paired]
    for chosen in islice(product(*choices), _MOST_READINGS):
        if negated := {old: new for choice in chosen for old, new in choice.items()}:
            rewritten = [_rewritten(schema, negated) for schema in schemas]
            turned = frozenset(old for old, new in negated.items() if old == new)
            yield [_with_implied_guards_optional(each, rewritten) for each in rewritten], turned


def _effects(schema: Schema, predicate: str, role: Role) -> set[tuple[str, ...]]:
    return {
        each.terms for each in schema.literals if (each.predicate, each.role) == (predicate, role)
    }


def _mirrored_pairs(schemas: Sequence[Schema]) -> list[tuple[str, str]]:
    """The predicates of which every action adds one exactly where it deletes the other."""
    changes: dict[str, set[tuple[int, Role, tuple[str, ...]]]] = {}
    for place, schema in enumerate(schemas):
        for each in (literal for literal in schema.literals if literal.is_effect):
            changes.setdefault(each.predicate, set()).add((place, each.role, each.terms))
    pairs, unpaired = [], dict[frozenset[object], list[str]]()
    for predicate, own in changes.items():
        mirrored = frozenset((place, _OPPOSITE[role], terms) for place, role, terms in own)
        if earlier := unpaired.get(mirrored):
            pairs.append((earlier.pop(0), predicate))
        else:
            unpaired.setdefault(frozenset(own), []).append(predicate)
    order = {predicate: place for place, predicate in enumerate(changes)}
    return sorted(pairs, key=lambda pair: order[pair[0]])


def _rewritten(schema: Schema, negated: dict[str, str]) -> Schema:
    def new(literal: Literal) -> Literal:
        if literal.predicate not in negated:
            return literal
        return Literal(_OPPOSITE[literal.role], negated[literal.predicate], literal.terms)

    literals = tuple(dict.fromkeys(map(new, schema.literals)))
    return schema._replace(literals=literals, optional=frozenset(map(new, schema.optional)))


def _with_implied_guards_optional(schema: Schema, schemas: Sequence[Schema]) -> Schema:
    """`not idle` says nothing new beside `held(x)`, if each only ever takes the other's place."""

    def consumes(action: Schema, predicate: str) -> bool:
        return bool(
            _effects(action, predicate, Role.NEEDS) & _effects(action, predicate, Role.DELETES)
        )

    def are_exclusive(a: str, b: str) -> bool:
        return all(
            consumes(action, a) or consumes(action, b)
            for action in schemas
            if _effects(action, a, Role.ADDS) or _effects(action, b, Role.ADDS)
        )

    implied = (
        guard
        for guard in schema.literals
        for other in schema.literals
        if (guard.role, other.role) == (Role.FORBIDS, Role.NEEDS)
        and set(guard.terms) <= set(other.terms)
        and consumes(schema, other.predicate)
        and are_exclusive(guard.predicate, other.predicate)
    )
    return schema._replace(optional=schema.optional.union(implied))
