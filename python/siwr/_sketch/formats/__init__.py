"""A sketch's two text formats. What a plain `solve` does not need is imported on first use."""

from __future__ import annotations

from functools import lru_cache

from siwr._base.text import clean_text
from siwr._sketch.formats.reader import read_sketch
from siwr._sketch.sketch import Sketch
from siwr._sketch.tokens import starts_with_parenthesis


def parse_sketch(text: str, source: str | None = None) -> Sketch:
    """Read siwr's text or any of dlplan's three syntaxes. `source` names the file in errors."""
    return _parsed(clean_text(text), source)


@lru_cache(64)
def _parsed(text: str, source: str | None) -> Sketch:
    """The same text gives the same object, for which a fit to a domain is remembered."""
    if starts_with_parenthesis(text):
        from siwr._sketch.formats.dlplan_reader import read_dlplan

        return read_dlplan(text, source)
    return read_sketch(text, source)


def to_dlplan(sketch: Sketch) -> str:
    """The sketch's features and rules in dlplan's current syntax, with the same meaning."""
    from siwr._sketch.formats.dlplan_writer import write_dlplan

    return write_dlplan(sketch)
