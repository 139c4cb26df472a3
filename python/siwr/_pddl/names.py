"""Names, numbers and typed lists, which domains and problems share."""

from __future__ import annotations

import itertools
import re
from collections.abc import Collection, Iterable, Iterator

from siwr._base.text import counted, excerpt
from siwr._model.task import OWN_OBJECT
from siwr._pddl.source import Source

NUMBER = re.compile(r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:e[-+]?[0-9]+)?")
#: Sums of whole costs stay exact in floating point well beyond this.
MAX_NUMBER = 1e15

#: A word and its position in the source's text.
Word = tuple[str, int]


def is_name(word: str) -> bool:
    return (
        word not in ("", "=") and word[0] not in "?:-()" and "," not in word and word.isprintable()
    )


def check_name(source: Source, name: str, position: int) -> None:
    if not is_name(name):
        raise source.mistake(f"expected a name, found '{source.quote(position)}'", position)


def check_arity(source: Source, name: str, arity: int, given: int, position: int) -> None:
    if given != arity:
        takes = f"'{excerpt(name)}' takes {counted(arity, 'argument')}"
        raise source.mistake(f"{takes}, but {source.quote(position)} has {given}", position)


def read_cost(source: Source, text: str, position: int) -> float:
    """The value of a number that an action may cost, written in the list at `position`."""
    value = float(text)
    if value < 0:
        raise source.unsupported("negative action costs", position)
    if value > MAX_NUMBER:
        limit = f"is larger than the limit of {MAX_NUMBER:g}"
        raise source.mistake(f"the cost {excerpt(text)} {limit}", position)
    return value


def typed_list(
    source: Source, words: Iterable[Word], known_types: Collection[str] | None
) -> Iterator[tuple[list[Word], tuple[str, ...]]]:
    """The groups of `a b - t c - (either t u) d`. Without `known_types`, any type will do."""
    root = OWN_OBJECT if known_types and OWN_OBJECT in known_types else "object"
    group: list[Word] = []
    remaining = iter(words)
    for word in remaining:
        if word[0] != "-":
            if group and group[-1][0].endswith("-"):
                _warn_of_glued_dash(source, group[-1], word[0], known_types)
            group.append(word)
            continue
        types = _read_type(source, remaining, word[1])
        for name, position in types:
            check_name(source, name, position)
            if known_types is not None and name not in known_types:
                if name == "number":
                    raise source.unsupported("numeric parameters", position)
                raise source.unknown("type", name, known_types, position)
        yield group, tuple(dict.fromkeys(root if name == "object" else name for name, _ in types))
        group = []
    yield group, (root,)


def _warn_of_glued_dash(
    source: Source, name: Word, following: str, known_types: Collection[str] | None
) -> None:
    if known_types is None or following in known_types:
        glued, kind = excerpt(name[0]), excerpt(following)
        source.warn(
            f"'{glued}' and '{kind}' are read as two names, "
            f"so nothing gets the type '{kind}' here; "
            f"for that, write '{glued[:-1]} - {kind}'",
            name[1],
        )


def declare_objects(
    source: Source,
    words: Iterable[Word],
    known_types: Collection[str],
    objects: dict[str, tuple[str, ...]],
) -> None:
    """Add a typed list to `objects`. An object that is given twice has both types."""
    for group, types in typed_list(source, words, known_types):
        for name, position in group:
            check_name(source, name, position)
            objects[name] = (
                tuple(dict.fromkeys(objects[name] + types)) if name in objects else types
            )


def _read_type(source: Source, words: Iterator[Word], dash: int) -> list[Word]:
    first = next(words, None)
    if first is None:
        raise source.mistake("expected a type after '-'", dash)
    if first[0] != "(":
        return [first]
    inside = list(itertools.takewhile(lambda word: word[0] != ")", words))
    if len(inside) < 2 or inside[0][0] != "either":
        found = source.quote(first[1])
        raise source.mistake(f"expected a type or (either ...), found {found}", first[1])
    return inside[1:]
