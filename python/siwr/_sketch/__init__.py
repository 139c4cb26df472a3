"""The sketch language: expressions, rules and sketches. `formats` reads and writes them."""

from __future__ import annotations

from siwr._sketch.binding import bind, rename
from siwr._sketch.expressions import Boolean, Concept, Expression, Numerical, Role, postorder
from siwr._sketch.rules import Change, Rule
from siwr._sketch.sketch import Sketch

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
    "postorder",
    "rename",
]
