"""The exceptions for bad input. A search that finds no plan is a result, not an error."""

from __future__ import annotations

from collections.abc import Iterable


class SiwrError(Exception):
    """Base of every error that siwr raises. `source` and `line` say where, when known."""

    exit_code = 31

    def __init__(self, message: str, source: str | None = None, line: int | None = None) -> None:
        super().__init__(message, source, line)
        self.message = message
        self.source = source
        self.line = line

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.source, self.line) if part is not None)
        return f"{place}: {self.message}" if place else self.message


class InputError(SiwrError):
    """A mistake in a domain, a problem, a sketch or a plan."""


class UnsupportedError(SiwrError):
    """Legal input that lies outside classical planning."""

    exit_code = 34


class UsageError(SiwrError):
    """A bad argument, or a file that cannot be read or written."""

    exit_code = 36


class InputWarning(UserWarning):
    """Input that siwr reads, but that likely does not say what its author meant."""


def near_match(word: str, known: Iterable[str]) -> str:
    """A clause to append to a message about an unknown word, or "" if nothing is close."""
    import difflib  # only errors pay for it

    matches = difflib.get_close_matches(word, sorted(known), n=1)
    return f"; did you mean '{matches[0]}'?" if matches else ""
