"""Which sketch is taken where several fit a domain."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from functools import cache

from siwr._base.hints import NamedTuple
from siwr._sketch import Sketch


class Candidate(NamedTuple):
    name: str | None
    prefer_over: Collection[str]
    #: The sketch in the domain's words, if it fits. This is the costly part.
    fit: Callable[[], Sketch | None]


def first_choice(candidates: Sequence[Candidate]) -> Sketch | None:
    """The first that fits, passing over any to which another that fits is preferred."""
    places = range(len(candidates))

    @cache
    def fitted(place: int) -> Sketch | None:
        return candidates[place].fit()

    def is_outdone(place: int) -> bool:
        name = candidates[place].name
        rivals = (other for other in places if name in candidates[other].prefer_over)
        return any(fitted(rival) for rival in rivals if rival != place)

    unbeaten = (fitted(place) for place in places if not is_outdone(place))
    # If preferences go round in a circle, every sketch is outdone.
    return next(filter(None, unbeaten), None) or next(filter(None, map(fitted, places)), None)
