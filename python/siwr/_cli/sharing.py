"""Lets the sketch that one problem taught serve the later ones of its domain.

A problem gets the sketch of the first one before it that learned any. That is the same for any
number of jobs, so a problem that ran side by side with its teacher is solved again.
"""

from __future__ import annotations

from collections.abc import Sequence


class SharedSketches:
    """Problems are known by their places, and sketches by their text."""

    def __init__(self, domains: Sequence[str], is_wanted: bool) -> None:
        """Each problem has one of the `domains`. Sharing `is_wanted` unless a sketch is named."""
        self._domains = domains
        self._is_wanted = is_wanted
        self._teachers: dict[str, tuple[int, str]] = {}

    def sketch_for(self, place: int) -> str | None:
        """As far as is known by now. It is final once all earlier problems are."""
        teacher, sketch = self._teachers.get(self._domains[place], (place, None))
        return sketch if teacher < place and self._is_wanted else None

    def offer(self, place: int, sketch: str) -> None:
        """A problem has learned this sketch."""
        known = self._teachers.get(self._domains[place], (place, sketch))
        self._teachers[self._domains[place]] = min(known, (place, sketch))

    def first(self) -> str | None:
        return min(self._teachers.values())[1] if self._teachers else None
