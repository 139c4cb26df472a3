"""Finds a domain's words for those of a sketch's `action` lines."""

from __future__ import annotations

from siwr._library.fit.flatten import domain_schemas, some_schemas
from siwr._library.fit.lines import format_action, parse_actions
from siwr._library.fit.renaming import Renaming, identity_renaming
from siwr._library.fit.schema import Schema
from siwr._library.fit.words import DomainWords
from siwr._model.task import Domain
from siwr._sketch.sketch import OTHER_ACTIONS, Sketch


def find_words(sketch: Sketch, domain: Domain) -> DomainWords | None:
    lines = [line for line in sketch.actions if line != OTHER_ACTIONS]
    is_partial = len(lines) < len(sketch.actions)
    assumed = parse_actions(lines, sketch.source)
    actual = _counterparts(assumed, is_partial, domain)
    if not actual or (found := _find_renaming(assumed, actual)) is None:
        return None
    renaming, turned = found
    if _leaves_out_a_case(renaming, actual):
        return None
    constants = {old: new for old, new in renaming.words.items() if old not in renaming.places}
    lines = [format_action(schema) for schema in actual if schema.name in renaming.taken]
    return DomainWords(
        *_predicates(renaming), turned, constants, (*lines, *[OTHER_ACTIONS] * is_partial)
    )


def _counterparts(assumed: list[Schema], is_partial: bool, domain: Domain) -> list[Schema]:
    """The domain's schemas among which the `assumed` ones may be. If they cannot, none."""
    counts = [len(schema.parameters) for schema in assumed if schema.parent is None]
    if is_partial:
        return some_schemas(domain, counts)
    actual = (len(counts) == len(domain.actions) and domain_schemas(domain)) or []
    return actual if len(actual) == len(assumed) else []


def _leaves_out_a_case(renaming: Renaming, actual: list[Schema]) -> bool:
    """A partial list may leave out actions, but no conditional effect of one that it has."""
    unmatched = (schema for schema in actual if schema.name not in renaming.taken)
    return any(schema.parent and schema.parent.name in renaming.taken for schema in unmatched)


def _find_renaming(
    assumed: list[Schema], actual: list[Schema]
) -> tuple[Renaming, frozenset[str]] | None:
    """It comes with the domain's flags that say the opposite of the sketch's."""
    if renaming := identity_renaming(assumed, actual):
        return renaming, frozenset()
    from siwr._library.fit.match import search_renaming  # start-up is quicker without these
    from siwr._library.fit.opposites import readings

    for schemas, turned in readings(actual):
        if renaming := search_renaming(assumed, schemas):
            return renaming, turned
    return None


def _predicates(renaming: Renaming) -> tuple[dict[str, str], dict[str, tuple[int, ...]]]:
    """The new name and argument places of each predicate, which outranks a type of its name."""
    names, places = {}, {}
    for symbol, order in sorted(renaming.places.items(), key=lambda item: len(item[1]) != 1):
        name = symbol.rpartition("/")[0]
        names[name] = renaming.words[symbol].rpartition("/")[0]
        places[name] = order
    return names, places
