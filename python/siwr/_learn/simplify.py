"""Rewrites a learned expression as a person would write it. The meaning stays the same."""

from __future__ import annotations

from siwr._sketch import Boolean, Expression
from siwr._sketch.expressions import build, primitive

_NEGATED_COMPARISONS = {"less": "at_least", "greater": "at_most"}


def simplified(node: Expression) -> Expression:
    if not node.operands:
        return node
    operands = [simplified(operand) for operand in node.operands]
    first, last = operands[0], operands[-1]
    if node.op == "inverse":
        return _inverse(first)
    if node.op == "projection":
        return _projection(first, node.positions[0])
    if node.op == "not":
        return _negation(first)
    if node.op == "less" and not first.operands:
        return build("greater", last, first)
    if node.op == "and" and isinstance(node, Boolean):
        return _conjunction(first, last)
    if (
        node.op == "or"
        and first.op == last.op == "restrict"
        and first.operands[1] is last.operands[1]
    ):
        # This is quicker too, since a union of roles that never change is worked out only once.
        return build("restrict", build("or", first.operands[0], last.operands[0]), last.operands[1])
    if node.op in ("and", "diff"):
        return _intersection(first, last if node.op == "and" else _negation(last))
    return build(node.op, *operands)


def _inverse(role: Expression) -> Expression:
    if role.op == "primitive":
        return primitive(str(role.name), *role.positions[::-1])
    if role.op == "inverse":
        return role.operands[0]
    if role.op in ("goal", "compose", "identity"):
        return (
            role if role.op == "identity" else build(role.op, *map(_inverse, role.operands[::-1]))
        )
    return build("inverse", role)


def _projection(role: Expression, position: int) -> Expression:
    if role.op == "inverse":
        return _projection(role.operands[0], 1 - position)
    if role.op == "primitive":
        return primitive(str(role.name), role.positions[position])
    if role.op == "restrict" and position == 0:
        return build("some", *role.operands)
    return build("projection", role, positions=(position,))


def _negation(node: Expression) -> Expression:
    if node.op == "not":
        return node.operands[0]
    if node.op in _NEGATED_COMPARISONS:
        return build(_NEGATED_COMPARISONS[node.op], *node.operands)
    if node.op == "some" and node.operands[1].op == "not":
        return build("all", node.operands[0], node.operands[1].operands[0])
    return build("not", node)


def _conjunction(one: Expression, other: Expression) -> Expression:
    """It leans to the left, and so is written without parentheses."""
    if other.op == "and":
        return build("and", _conjunction(one, other.operands[0]), other.operands[1])
    return build("and", one, other)


def _intersection(one: Expression, other: Expression) -> Expression:
    """A complement goes last, as a difference."""
    if one.op == "not" and other.op != "not":
        one, other = other, one
    if other.op != "not":
        return build("and", one, other)
    removed = other.operands[0]
    if removed.op in ("and", "diff") and removed.operands[0] is one:
        inner = removed.operands[1]
        return _intersection(one, inner if removed.op == "diff" else _negation(inner))
    return build("diff", one, removed)
