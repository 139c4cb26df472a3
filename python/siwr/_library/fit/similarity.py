"""How alike two names look. Unlike `difflib`, this costs nothing to import."""

from __future__ import annotations

from functools import lru_cache


def similarity(name: str, other: str) -> float:
    """The share of letter pairs that two names have in common, from 0 to 1."""
    ours, theirs = _letter_pairs(name), _letter_pairs(other)
    return len(ours & theirs) / len(ours | theirs)


@lru_cache(maxsize=512)
def _letter_pairs(name: str) -> frozenset[str]:
    spaced = f" {name} ".replace("-", " ").replace("_", " ")
    return frozenset(spaced[index : index + 2] for index in range(len(spaced) - 1))
