"""Ties the names in a sketch to the predicates, types and objects of a task."""

from __future__ import annotations

import contextlib
from collections.abc import Collection, Mapping
from types import MappingProxyType

from siwr._base.errors import InputError, near_match
from siwr._base.memo import by_identity
from siwr._base.text import counted, fold
from siwr._model.task import Domain
from siwr._sketch.expressions import (
    WHOLE_FEATURES,
    Expression,
    atom_parts,
    build,
    with_name,
    without_negations,
)
from siwr._sketch.sketch import Sketch, subexpressions, with_leaves

GOAL_SUFFIX = "_g"


def rename(
    sketch: Sketch,
    predicates: Mapping[str, str] = MappingProxyType({}),
    objects: Mapping[str, str] = MappingProxyType({}),
) -> Sketch:
    """The sketch with other predicates (types among them) and objects in its expressions.

    All names change at once, so two can swap. The `action` statements stay as they are.
    """
    predicates = {fold(old): new for old, new in predicates.items()}
    objects = {fold(old): new for old, new in objects.items()}

    def renamed(leaf: Expression, name: str) -> Expression:
        if leaf.op == "nominal":
            return with_name(leaf, objects.get(name, name))
        base = _without_goal_suffix(name, predicates)
        return leaf if base is None else with_name(leaf, predicates[base] + name[len(base) :])

    return with_leaves(sketch, renamed)


def bind(
    sketch: Sketch, predicates: Mapping[str, int], types: Collection[str], objects: Collection[str]
) -> Sketch:
    """The sketch with every name checked, and dlplan's `p_g` turned into `goal(p)`.

    `predicates` gives arities. A name that is both a predicate and a type means the predicate,
    and a predicate that really ends in `_g` means itself.
    """
    arities = {**dict.fromkeys(types, 1), **predicates}

    def bound(leaf: Expression, name: str) -> Expression:
        if leaf.op == "nominal":
            if name not in objects:
                raise InputError(f"the task has no object '{name}'{near_match(name, objects)}")
            return leaf
        base = _without_goal_suffix(name, arities)
        if base is None:
            suffix = GOAL_SUFFIX if name.endswith(GOAL_SUFFIX) else ""
            hint = near_match(name, [known + suffix for known in arities])
            raise InputError(f"the domain has no predicate or type '{name}'{hint}")
        _check_arity(leaf, base, arities[base])
        return leaf if base == name else build("goal", with_name(leaf, base))

    checked = with_leaves(sketch, bound)
    for node in subexpressions(checked):
        parts = (without_negations(operand)[0] for operand in node.operands)
        if node.op != "not" and any(part.op in WHOLE_FEATURES for part in parts):
            raise InputError("goal_count() and Python functions are whole features, not parts")
    for node in (node for node in subexpressions(checked) if node.op == "atom"):
        predicate, given, _ = atom_parts(node)
        if len(given) != (arity := arities[str(predicate.name)]):
            problem = (
                f"'{predicate.name}' has {counted(arity, 'argument')}, "
                f"but holds() gives it {len(given)}"
            )
            raise InputError(problem, sketch.source, checked._lines.get(predicate))
    return checked


def bind_to(sketch: Sketch, domain: Domain, objects: Collection[str]) -> Sketch:
    """`bind` for a task, of which only the objects are checked again for each."""
    with contextlib.suppress(InputError):
        bound, named = _bound_in(sketch, domain)
        if all(name in objects for name in named):
            return bound
    return bind(sketch, _arities(domain), domain.supertypes, objects)


@by_identity
def _bound_in(sketch: Sketch, domain: Domain) -> tuple[Sketch, list[str]]:
    named = [str(leaf.name) for leaf in subexpressions(sketch) if leaf.op == "nominal"]
    return bind(sketch, _arities(domain), domain.supertypes, named), named


def _arities(domain: Domain) -> dict[str, int]:
    return {name: len(parameters) for name, parameters in domain.predicates.items()}


def _without_goal_suffix(name: str, known: Collection[str]) -> str | None:
    # Writing `goal(p_g)` for dlplan adds a second suffix.
    for candidate in (name, once := name.removesuffix(GOAL_SUFFIX), once.removesuffix(GOAL_SUFFIX)):
        if candidate in known:
            return candidate
    return None


def _check_arity(leaf: Expression, name: str, arity: int) -> None:
    has = f"'{name}' has {counted(arity, 'argument') if arity else 'no arguments'}"
    if leaf.op == "nullary":
        if arity:
            raise InputError(f"{has}, so it is not a Boolean feature; try not empty({name}[0])")
    elif arity == 0:
        raise InputError(f"{has}, so it has no positions; try holds({name})")
    elif max(leaf.positions) >= arity:
        raise InputError(f"{has}, counted from 0, so it has no position {max(leaf.positions)}")
