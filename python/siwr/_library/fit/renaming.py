"""A map from a sketch's words to a domain's, and the common case that needs no search."""

from __future__ import annotations

from collections.abc import Sequence

from siwr._base.hints import NamedTuple
from siwr._library.fit.schema import Literal, Schema


class Renaming(NamedTuple):
    """A one-to-one map from the sketch's words to the domain's."""

    #: Symbols, constants and, while one action is matched, its parameters.
    words: dict[str, str]
    #: For each symbol, the place that each of its arguments has in the domain.
    places: dict[str, tuple[int, ...]]
    #: The actions of the domain that are matched.
    taken: frozenset[str] = frozenset()
    #: The sketch's types that some parameter in the domain goes without.
    waived: frozenset[str] = frozenset()


def identity_renaming(assumed: Sequence[Schema], actual: Sequence[Schema]) -> Renaming | None:
    """The renaming that changes nothing, if the `assumed` schemas are the `actual` ones."""
    by_name = {schema.name: schema for schema in actual}
    if not all(each.name in by_name and _agree(each, by_name[each.name]) for each in assumed):
        return None
    literals = {literal for each in assumed for literal in by_name[each.name].literals}
    places = {each.symbol: tuple(range(len(each.terms))) for each in sorted(literals)}
    taken = frozenset(each.name for each in assumed)
    return Renaming({symbol: symbol for symbol in places}, places, taken)


def _agree(ours: Schema, theirs: Schema) -> bool:
    """Whether two schemas match as they stand, but for the names of their parameters."""
    if len(ours.parameters) != len(theirs.parameters):
        return False
    words = dict(zip(ours.parameters, theirs.parameters, strict=True))
    images = {
        each: Literal(each.role, each.predicate, tuple(map(words.get, each.terms, each.terms)))
        for each in ours.literals
    }
    required = {images[each] for each in ours.required}
    return required <= set(theirs.literals) and set(theirs.required) <= set(images.values())
