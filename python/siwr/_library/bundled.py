"""The bundled sketches, and the choice of one for a domain."""

from __future__ import annotations

import os
import re
from collections import Counter
from collections.abc import Collection
from functools import cache, partial

from siwr._base.errors import InputError, SiwrError, UsageError, near_match
from siwr._base.memo import by_identity
from siwr._base.shipped import shipped_folder
from siwr._base.text import read_text
from siwr._library.own import SUFFIX, own_sketches, skip
from siwr._library.preference import Candidate, first_choice
from siwr._model.task import Domain
from siwr._sketch import Sketch
from siwr._sketch.binding import bind_to
from siwr._sketch.formats import parse_sketch
from siwr._sketch.sketch import OTHER_ACTIONS

_ACTION_HEAD = r"(?m)^action\s+[^\s(:]+\s*(?:\(([^)]*)\))?:"
_PREFERENCE = r"(?m)^prefer-over\s+([^\s#]+)"


@cache
def bundled_names() -> tuple[str, ...]:
    """The names of the bundled sketches, in alphabetical order."""
    files = os.listdir(_folder())
    return tuple(sorted(file.removesuffix(SUFFIX) for file in files if file.endswith(SUFFIX)))


def bundled_text(name: str) -> str:
    """The file of a bundled sketch. Raises `UsageError` if there is none of that name."""
    names = bundled_names()
    if name not in names:
        hint = near_match(name, names) or f"; there are {', '.join(names)}"
        raise UsageError(f"no bundled sketch is called '{name}'{hint}")
    return _read(name)


def bundled_sketch(name: str) -> Sketch:
    return parse_sketch(bundled_text(name), name + SUFFIX)


def pick(domain: Domain, objects: Collection[str] = ()) -> Sketch | None:
    """The sketch that fits `domain`, in the domain's words: the user's own, or a bundled one.

    It names nothing but what the domain has, and the task's `objects`.
    """

    def usable(sketch: Sketch | None) -> Sketch | None:
        if sketch:
            bind_to(sketch, domain, objects or [*domain.constants, *domain.presumed])
        return sketch

    def own(sketch: Sketch) -> Sketch | None:
        # No `action` line can describe some domains, such as those with derived predicates.
        is_named = not sketch.actions and sketch.name in (domain.name, f"{domain.name}-learned")
        try:
            return usable(sketch if is_named else _fitted(sketch, domain))
        except SiwrError as error:
            skip(error)
            return None

    def bundled(name: str) -> Sketch | None:
        try:
            return usable(_fitted(bundled_sketch(name), domain))
        except InputError:  # it reads a predicate that its `action` lines do not describe
            return None

    return first_choice(
        [Candidate(each.name, each.prefer_over, partial(own, each)) for each in own_sketches()]
    ) or first_choice(
        [Candidate(name, rivals, partial(bundled, name)) for name, rivals in _likely(domain)]
    )


@by_identity
def _likely(domain: Domain) -> list[tuple[str, list[str]]]:
    """The bundled sketches that may fit, each with those that it is preferred over."""
    counts = Counter(len(action.parameters) for action in domain.actions)
    texts = ((name, _read(name)) for name in bundled_names())
    return [(name, re.findall(_PREFERENCE, text)) for name, text in texts if _may_fit(text, counts)]


def adapt(sketch: Sketch, domain: Domain) -> Sketch:
    """A sketch that the user chose: in the domain's words if it fits, and else as it is."""
    return _fitted(sketch, domain) or sketch


@by_identity
def _fitted(sketch: Sketch, domain: Domain) -> Sketch | None:
    if not sketch.actions:
        return None
    from siwr._library.fit import fit  # only a likely fit pays for the import

    return fit(sketch, domain)


def _may_fit(text: str, parameter_counts: Counter[int]) -> bool:
    """Counting the actions' parameters is far cheaper than parsing, and nearly decisive."""
    heads = re.findall(_ACTION_HEAD, text)
    assumed = Counter(head.count(",") + 1 if head.strip() else 0 for head in heads)
    is_partial = f"\naction {OTHER_ACTIONS}" in text
    return assumed <= parameter_counts if is_partial else assumed == parameter_counts


@cache
def _read(name: str) -> str:
    return read_text(os.path.join(_folder(), name + SUFFIX))


@cache
def _folder() -> str:
    return shipped_folder("sketches")
