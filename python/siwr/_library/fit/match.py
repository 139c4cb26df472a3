"""Finding the renaming that turns a sketch's schemas into a domain's.

This is graph isomorphism, so the search backtracks: over the domain action for each of the
sketch's, and inside a pair over the literal for each literal. It tries similar names first, which
settles what structure leaves open and makes the usual case run without a wrong turn. A fixed
number of steps bounds the rest.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import permutations

from siwr._base.hints import TypeVar
from siwr._library.fit.renaming import Renaming
from siwr._library.fit.schema import EVERY, Literal, Schema
from siwr._library.fit.side import Operator, Side
from siwr._library.fit.similarity import similarity

_MAX_STEPS = 5_000
_MAX_REORDERED_ARITY = 4

_Step = TypeVar("_Step")


class _OutOfStepsError(Exception):
    pass


def search_renaming(assumed: Sequence[Schema], actual: Sequence[Schema]) -> Renaming | None:
    """A renaming under which each `assumed` schema is a different `actual` one."""
    search = _Search(assumed, actual)
    return search.run(reorder=False) or search.run(reorder=True)


class _Search:
    def __init__(self, assumed: Sequence[Schema], actual: Sequence[Schema]) -> None:
        self.sketch, self.domain = Side(assumed, is_sketch=True), Side(actual, is_sketch=False)
        choices = [(each, each.candidates(self.domain.operators)) for each in self.sketch.operators]
        self.choices = sorted(choices, key=lambda choice: len(choice[1]))
        self.reorder = False
        self.steps = 0

    def run(self, reorder: bool) -> Renaming | None:
        self.reorder, self.steps = reorder, 0
        try:
            return next(_depth_first(Renaming({}, {}), self.choices, self.match_action), None)
        except _OutOfStepsError:
            return None

    def match_action(
        self, start: Renaming, choice: tuple[Operator, list[Operator]]
    ) -> Iterator[Renaming]:
        ours, candidates = choice
        for theirs in candidates:
            if theirs.schema.name not in start.taken:
                yield from _closest_first(self.match_pair(start, ours, theirs), start)

    def match_pair(self, start: Renaming, ours: Operator, theirs: Operator) -> Iterator[Renaming]:
        """Find our required literals among theirs, then their others among our optional ones."""
        required = sorted(
            ours.essential, key=lambda each: (each.symbol not in start.words, -len(each.terms))
        )
        spare = [each for each in ours.schema.literals if each not in required]

        def find_theirs(renaming: Renaming, literal: Literal) -> Iterator[Renaming]:
            return self.unify_any(renaming, ((literal, other) for other in theirs.schema.literals))

        def find_ours(renaming: Renaming, other: Literal) -> Iterator[Renaming]:
            yield from self.unify_any(renaming, ((literal, other) for literal in spare))
            # A parameter that the sketch leaves untyped may have any type.
            marks = ours.schema.types if other in theirs.schema.types else ours.marks
            typed = (renaming.words.get(literal.terms[0]) for literal in marks)
            if other in theirs.mere_types and other.terms[0] not in typed:
                yield renaming

        for partial in _depth_first(start, required, find_theirs):
            covered = {_image(literal, partial) for literal in required}
            rest = [other for other in theirs.schema.required if other not in covered]
            for whole in _depth_first(partial, rest, find_ours):
                waived = whole.waived | {
                    literal.symbol
                    for literal in ours.mere_types
                    if _image(literal, whole) not in theirs.schema.literals
                }
                # A predicate that only some blocks must meet is a restriction, not the type block.
                if all(whole.words.get(symbol, symbol) == symbol for symbol in waived):
                    words = {old: new for old, new in whole.words.items() if old[0] != "?"}
                    yield Renaming(words, whole.places, whole.taken | {theirs.schema.name}, waived)

    def unify_any(
        self, renaming: Renaming, pairs: Iterable[tuple[Literal, Literal]]
    ) -> Iterator[Renaming]:
        alike = [
            (literal, other)
            for literal, other in pairs
            if literal.role is other.role
            and len(literal.terms) == len(other.terms)
            and renaming.words.get(literal.symbol, other.symbol) == other.symbol
            and self.sketch.may_pair(literal.symbol, self.domain, other.symbol)
        ]
        for literal, other in sorted(alike, key=self.unlikeliness):
            for places in self.orders(literal, renaming):
                self.steps += 1
                if self.steps > _MAX_STEPS:
                    raise _OutOfStepsError
                if unified := _unify(literal, other, places, renaming):
                    yield unified

    def unlikeliness(self, pair: tuple[Literal, Literal]) -> tuple[bool, int, float]:
        literal, other = pair
        alike = similarity(literal.predicate, other.predicate)
        uses = self.sketch.uses[literal.symbol] - self.domain.uses[other.symbol]
        return alike < 1, abs(uses), -alike

    def orders(self, literal: Literal, renaming: Renaming) -> Iterable[tuple[int, ...]]:
        if literal.symbol in renaming.places:
            return [renaming.places[literal.symbol]]
        same = tuple(range(len(literal.terms)))
        return permutations(same) if self.reorder and len(same) <= _MAX_REORDERED_ARITY else [same]


def _closest_first(renamings: Iterator[Renaming], start: Renaming) -> Iterator[Renaming]:
    """Each distinct extension of `start`. One that keeps all names need not wait for the rest."""
    seen, waiting = [], []
    for renaming in renamings:
        if renaming not in seen:  # symmetric parameters give the same renaming
            seen.append(renaming)
            if all(old == new or old in start.words for old, new in renaming.words.items()):
                yield renaming
            else:
                waiting.append(renaming)
    yield from sorted(waiting, key=_closeness, reverse=True)


def _closeness(renaming: Renaming) -> float:
    return sum(similarity(old, new) for old, new in renaming.words.items())


def _depth_first(
    start: Renaming, steps: Sequence[_Step], extend: Callable[[Renaming, _Step], Iterator[Renaming]]
) -> Iterator[Renaming]:
    """Every way to extend `start` by all `steps` in turn."""
    stack = [iter([start])]
    while stack:
        renaming = next(stack[-1], None)
        if renaming is None:
            stack.pop()
        elif len(stack) > len(steps):
            yield renaming
        else:
            stack.append(extend(renaming, steps[len(stack) - 1]))


def _unify(
    literal: Literal, other: Literal, places: tuple[int, ...], renaming: Renaming
) -> Renaming | None:
    words = renaming.words
    terms = zip(literal.terms, (other.terms[place] for place in places), strict=True)
    for old, new in ((literal.symbol, other.symbol), *terms):
        if old not in words and new not in words.values() and _sigil(old) == _sigil(new):
            words = {**words, old: new}
        elif words.get(old) != new:
            return None
    return renaming._replace(words=words, places={**renaming.places, literal.symbol: places})


def _sigil(word: str) -> str:
    return word[0] if word[0] in ("?", EVERY) else ""


def _image(literal: Literal, renaming: Renaming) -> Literal | None:
    if any(word not in renaming.words for word in (literal.symbol, *literal.terms)):
        return None
    placed = sorted(zip(renaming.places[literal.symbol], literal.terms, strict=True))
    predicate = renaming.words[literal.symbol].rpartition("/")[0]
    return Literal(literal.role, predicate, tuple(renaming.words[term] for _, term in placed))
