"""Fitting a sketch to a domain that does the same things in other words."""

from __future__ import annotations

import pickle

from siwr._base.records import replace
from siwr._library.fit.words import DomainWords
from siwr._model.task import Domain
from siwr._pddl.cache import cached
from siwr._sketch import Expression, Sketch, rename
from siwr._sketch.binding import GOAL_SUFFIX
from siwr._sketch.expressions import build, primitive
from siwr._sketch.sketch import subexpressions, with_leaves


def fit(sketch: Sketch, domain: Domain) -> Sketch | None:
    """The sketch in the domain's words, or None if its `action` lines are not the domain's.

    Raises `InputError` if an `action` line is malformed.
    """

    def find() -> DomainWords | None:
        from siwr._library.fit.find import find_words  # a cached fit needs no search

        return find_words(sketch, domain)

    read = domain.actions, domain.strata, domain.predicates, domain.supertypes, domain.constants
    words = cached(f"fit {pickle.dumps((sketch.actions, read)).decode('latin-1')}", find)
    if words is None:
        return None
    predicates, places, turned = words.predicates, words.places, words.turned
    # What the actions do not mention keeps its name, if the domain has that name to spare.
    spare = {*domain.predicates, *domain.supertypes} - set(predicates.values())
    known = {*predicates, *spare}
    for leaf in subexpressions(sketch):
        if leaf.name and leaf.op != "nominal" and not known & _readings(leaf.name):
            return None

    def reordered(leaf: Expression, name: str) -> Expression:
        if leaf.op == "nullary" and predicates.get(name) in turned:
            return build("not", leaf)
        order = places.get(name) or places.get(name.removesuffix(GOAL_SUFFIX), ())
        if not leaf.positions or max(leaf.positions) >= len(order):
            return leaf
        return primitive(name, *(order[position] for position in leaf.positions))

    renamed = rename(with_leaves(sketch, reordered), predicates, words.constants)
    return replace(renamed, actions=words.lines)


def _readings(name: str) -> set[str]:
    return {name, name.removesuffix(GOAL_SUFFIX)}
