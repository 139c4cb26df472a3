"""The sketch language: expressions, rules, sketches, and their two text formats.

What a plain `solve` does not need is imported on first use.
"""

from __future__ import annotations

from siwr._sketch.binding import bind, rename
from siwr._sketch.expressions import Boolean, Concept, Expression, Numerical, Role, postorder
from siwr._sketch.reader import read_sketch
from siwr._sketch.rules import Change, Rule
from siwr._sketch.sketch import Sketch
from siwr._sketch.tokens import starts_with_parenthesis
from siwr._text import clean_text

__all__ = [
    "Boolean",
    "Change",
    "Concept",
    "Expression",
    "Numerical",
    "Role",
    "Rule",
    "Sketch",
    "bind",
    "parse_sketch",
    "postorder",
    "rename",
    "to_dlplan",
]


def parse_sketch(text: str, source: str | None = None) -> Sketch:
    """Read siwr's text or any of dlplan's three syntaxes. `source` names the file in errors."""
    text = clean_text(text)
    if starts_with_parenthesis(text):
        from siwr._sketch.dlplan_reader import read_dlplan

        return read_dlplan(text, source)
    return read_sketch(text, source)


def to_dlplan(sketch: Sketch) -> str:
    """The sketch's features and rules in dlplan's current syntax, with the same meaning."""
    from siwr._sketch.dlplan_writer import write_dlplan

    return write_dlplan(sketch)
