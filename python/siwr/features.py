"""Builds the concepts, roles and features of a sketch in Python.

    from siwr.features import count, goal, role

    misplaced = goal(role("at")) - role("at")
    keys_left = count(misplaced)

Concepts and roles combine with `&`, `|`, `-` and `~`, and `r[0]` and `r[1]` project a role.
Boolean features combine with `&`, `|` and `~`. Numbers are added with `+`, and compared with `<`.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar, cast

from siwr._sketch import expressions as _expressions
from siwr._sketch.expressions import Boolean, Concept, Expression, Numerical, Role
from siwr._sketch.expressions import build as _build

__all__ = [
    "Boolean",
    "Concept",
    "Expression",
    "Numerical",
    "Role",
    "all",
    "all_pairs",
    "boolean",
    "bottom",
    "compose",
    "concept",
    "concept_distance",
    "count",
    "empty",
    "equal",
    "goal",
    "goal_count",
    "holds",
    "identity",
    "inclusion",
    "infinite_if_empty",
    "inverse",
    "nominal",
    "numerical",
    "plus",
    "restrict",
    "role",
    "role_distance",
    "same_number",
    "some",
    "star",
    "subset",
    "sum_concept_distance",
    "sum_role_distance",
    "top",
    "toward",
]

_Set = TypeVar("_Set", Concept, Role)
_Stated = TypeVar("_Stated", Concept, Role, Boolean)

#: Every object.
top: Concept = _expressions.TOP
#: No object.
bottom: Concept = _expressions.BOTTOM
#: Every pair of objects.
all_pairs: Role = _expressions.ALL_PAIRS


def concept(predicate: str, position: int = 0) -> Concept:
    """The objects at `position` in the atoms of a predicate, or those of a type."""
    return cast(Concept, _expressions.primitive(predicate, position))


def role(predicate: str, first: int = 0, second: int = 1) -> Role:
    """The pairs of objects at two positions in the atoms of a predicate."""
    return cast(Role, _expressions.primitive(predicate, first, second))


def nominal(name: str) -> Concept:
    """The one object of this name."""
    return _expressions.nominal(name)


def goal(expression: _Stated) -> _Stated:
    """The expression evaluated in the goal's positive atoms. Types stay as they are."""
    return cast(_Stated, _build("goal", expression))


def some(role: Role, concept: Concept) -> Concept:
    """The objects with a successor in `concept`."""
    return cast(Concept, _build("some", role, concept))


def all(role: Role, concept: Concept) -> Concept:
    """The objects with no successor outside `concept`."""
    return cast(Concept, _build("all", role, concept))


def equal(left: Role, right: Role) -> Concept:
    """The objects with the same successors in both roles."""
    return cast(Concept, _build("equal", left, right))


def subset(left: Role, right: Role) -> Concept:
    """The objects whose successors in `left` are all successors in `right`."""
    return cast(Concept, _build("subset", left, right))


def inverse(role: Role) -> Role:
    """Each pair turned around."""
    return cast(Role, _build("inverse", role))


def compose(first: Role, second: Role) -> Role:
    """A step in `first`, then one in `second`."""
    return cast(Role, _build("compose", first, second))


def plus(role: Role) -> Role:
    """One or more steps: the transitive closure."""
    return cast(Role, _build("plus", role))


def star(role: Role) -> Role:
    """Any number of steps: the reflexive and transitive closure."""
    return cast(Role, _build("star", role))


def restrict(role: Role, concept: Concept) -> Role:
    """The pairs that end in `concept`."""
    return cast(Role, _build("restrict", role, concept))


def identity(concept: Concept) -> Role:
    """Each object of `concept`, paired with itself."""
    return cast(Role, _build("identity", concept))


def toward(role: Role, concept: Concept) -> Role:
    """The pairs that lead one step closer to `concept`."""
    return cast(Role, _build("toward", role, concept))


def holds(predicate: str, *objects: str) -> Boolean:
    """Whether one atom is true: that of a predicate without arguments, or of these objects."""
    return _expressions.atom(predicate, objects)


def same_number(left: Numerical | int, right: Numerical | int) -> Boolean:
    """Whether two numbers are equal. `==` tells only whether two expressions are the same."""
    return cast(Boolean, _build("same_number", *map(_expressions.as_expression, (left, right))))


def empty(members: Concept | Role) -> Boolean:
    """Whether a concept or a role has no member."""
    return cast(Boolean, _build("empty", members))


def inclusion(part: _Set, whole: _Set) -> Boolean:
    """Whether every member of `part` is in `whole`."""
    return cast(Boolean, _build("inclusion", part, whole))


def count(members: Concept | Role) -> Numerical:
    """The number of members of a concept or a role."""
    return cast(Numerical, _build("count", members))


def concept_distance(sources: Concept, steps: Role, targets: Concept) -> Numerical:
    """The fewest steps from a source to a target, or infinity."""
    return cast(Numerical, _build("concept_distance", sources, steps, targets))


def sum_concept_distance(sources: Concept, steps: Role, targets: Concept) -> Numerical:
    """The sum, over the targets, of the fewest steps from a source. An empty sum is 0."""
    return cast(Numerical, _build("sum_concept_distance", sources, steps, targets))


def role_distance(sources: Role, steps: Role, targets: Role) -> Numerical:
    """The fewest steps from x to y, for any (a, x) in `sources` and (a, y) in `targets`."""
    return cast(Numerical, _build("role_distance", sources, steps, targets))


def sum_role_distance(sources: Role, steps: Role, targets: Role) -> Numerical:
    """The sum of `role_distance` over the single pairs of `sources`. An empty sum is 0."""
    return cast(Numerical, _build("sum_role_distance", sources, steps, targets))


def infinite_if_empty(number: Numerical, members: Concept | Role) -> Numerical:
    """Infinity if `members` is empty, and otherwise `number`."""
    return cast(Numerical, _build("infinite_if_empty", number, members))


def goal_count() -> Numerical:
    """The number of top-level goals that do not hold."""
    return _expressions.GOAL_COUNT


def boolean(function: Callable[[Any], object]) -> Boolean:
    """A feature that `function` computes from a state. It cannot be written as text."""
    return cast(Boolean, _expressions.python(Boolean, function))


def numerical(function: Callable[[Any], float]) -> Numerical:
    """Like `boolean`, for a function that gives a non-negative integer or `math.inf`."""
    return cast(Numerical, _expressions.python(Numerical, function))
