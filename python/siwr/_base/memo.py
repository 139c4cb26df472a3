"""Remembers what was worked out for a domain or a sketch, so that planning again is quick."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache, wraps

from siwr._base.hints import Any, TypeVar, cast

_Function = TypeVar("_Function", bound=Callable[..., Any])

#: A remembered call keeps its arguments alive, so there are few.
_MOST_CALLS = 16


class _Identity:
    __slots__ = ("value",)

    def __init__(self, value: object) -> None:
        self.value = value

    def __hash__(self) -> int:
        return id(self.value)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Identity) and other.value is self.value


def by_identity(function: _Function) -> _Function:
    """Like `lru_cache`, for immutable arguments that would be slow to hash and to compare."""

    @lru_cache(_MOST_CALLS)
    def remembered(*arguments: _Identity) -> Any:
        return function(*[each.value for each in arguments])

    return cast(_Function, wraps(function)(lambda *given: remembered(*map(_Identity, given))))
