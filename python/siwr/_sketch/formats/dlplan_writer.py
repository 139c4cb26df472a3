"""Writes a sketch in dlplan's named syntax, spelling out what dlplan has no word for."""

from __future__ import annotations

import re
from collections.abc import Mapping

from siwr._base.errors import InputError
from siwr._sketch.binding import GOAL_SUFFIX
from siwr._sketch.expressions import (
    COMPARISONS,
    Boolean,
    Expression,
    Numerical,
    Role,
    atom_parts,
    build,
    nominal,
    postorder,
    primitive,
    with_name,
    without_negations,
)
from siwr._sketch.formats.dlplan_syntax import (
    CONDITIONS,
    CONSTANTS,
    EFFECTS,
    OPERATORS,
    SUMMED,
    padded,
    top_if_empty,
)
from siwr._sketch.formats.writer import refuse_python_features
from siwr._sketch.rules import Change, Rule
from siwr._sketch.sketch import Sketch, unused_name
from siwr._sketch.tokens import MAX_CHARACTERS, check_size

_OPERATOR_WORDS = {meaning: word for word, meaning in OPERATORS.items()}
_CONSTANT_WORDS = {meaning: word for word, meaning in CONSTANTS.items()}
_CONDITION_WORDS = {meaning: word for word, meaning in CONDITIONS.items()}
_EFFECT_WORDS = {meaning: word for word, meaning in EFFECTS.items()}
_OPPOSITE = {Change.TRUE: Change.FALSE, Change.FALSE: Change.TRUE}


class _Feature:
    """A feature in dlplan's terms, which negate a Boolean only in the rules."""

    def __init__(self, name: str, expression: Expression, taken: Mapping[str, object]) -> None:
        expression = _without_goal(expression)
        _refuse_arithmetic(expression)
        self.kind = type(expression)
        expression, self.negated = without_negations(expression)
        if expression.op == "atom":
            expression = _atom_as_inclusion(expression)
        self.text = _text(_number(expression) if self.kind is Numerical else expression)
        word = re.sub(r"[^a-z0-9_-]", "_", "not_" * self.negated + name)
        self.name = unused_name(word if word[0].isalpha() else f"f{word}", taken)

    def condition(self, value: bool) -> str:
        return f"(:{_CONDITION_WORDS[self.kind, value != self.negated]} {self.name})"

    def effect(self, change: Change) -> str:
        change = _OPPOSITE.get(change, change) if self.negated else change
        return f"(:{_EFFECT_WORDS[self.kind, change]} {self.name})"


def _refuse_arithmetic(root: Expression) -> None:
    for node in postorder([root]):
        if isinstance(node, Boolean) and node.op in ("and", "or"):
            raise InputError(f"dlplan has no '{node.op}' of Boolean features")
        if node.op in ("sum", "number", *COMPARISONS.values()):
            raise InputError("dlplan has no constants, sums or comparisons of numbers")


def _atom_as_inclusion(atom: Expression) -> Expression:
    predicate, objects, _ = atom_parts(atom)
    if len(objects) > 2:
        raise InputError("dlplan has no test of an atom with more than two arguments")
    members = primitive(str(predicate.name), *range(len(objects)))
    if len(objects) == 2:
        members = build("some", members, nominal(objects[1]))
    return build("inclusion", nominal(objects[0]), members)


def _without_goal(root: Expression) -> Expression:
    """The expression with each `goal` moved into the names of the predicates under it."""

    def in_goal(leaf: Expression) -> Expression:
        is_predicate = leaf.op in ("primitive", "nullary")
        return with_name(leaf, f"{leaf.name}{GOAL_SUFFIX}") if is_predicate else leaf

    result: dict[tuple[Expression, bool], Expression] = {}
    for node in postorder([root]):
        for inside in (True, False):
            if node.op == "goal":
                new = result[node.operands[0], True]
            elif node.operands:
                operands = [result[operand, inside] for operand in node.operands]
                new = build(node.op, *operands, positions=node.positions)
            else:
                new = in_goal(node) if inside else node
            result[node, inside] = new
    return result[root, False]


def _number(node: Expression) -> Expression:
    """The expression that has our value when its sums are read as dlplan reads them."""
    guards = []
    while node.op == "infinite_if_empty":
        node, guard = node.operands
        guards.append(guard)
    if node.op == "goal_count":
        raise InputError("dlplan has no goal counter")
    if node.op == "count":
        if guards:
            raise InputError("dlplan has no count that can be infinite")
        return node
    operands = list(node.operands)
    if node.op in SUMMED and operands[SUMMED[node.op]] in guards:
        guards.remove(operands[SUMMED[node.op]])
    elif node.op in SUMMED:
        operands = list(padded(node.op, node.operands))
    for guard in guards:
        # Without sources, every distance of dlplan's is infinite.
        present = build("not", top_if_empty(guard))
        op = "restrict" if isinstance(operands[0], Role) else "and"
        operands[0] = build(op, operands[0], present)
    return build(node.op, *operands)


def _text(root: Expression) -> str:
    nodes = postorder([root])
    heads, sizes = {}, dict.fromkeys(nodes, 0)
    for node in nodes:
        if node.name is not None and not re.fullmatch(r"[a-z][a-z0-9_-]*", node.name):
            raise InputError(
                f"dlplan cannot spell the name '{node.name}': its names start with a letter from "
                "a to z, and go on with those, digits, '_' and '-'"
            )
        heads[node] = _CONSTANT_WORDS.get(node) or _OPERATOR_WORDS[type(node), node.op]
        sizes[node] = len(f"{heads[node]}({node.name},0,0)") + sum(sizes[o] for o in node.operands)
    if sizes[root] > MAX_CHARACTERS:
        raise InputError("dlplan has no 'let', and written out in full it is too long")
    texts: dict[Expression, str] = {}
    for node in nodes:
        arguments = [node.name] if node.name else [texts[operand] for operand in node.operands]
        arguments += map(str, node.positions)
        texts[node] = f"{heads[node]}({','.join(arguments)})" if arguments else heads[node]
    return texts[root]


def _rule(rule: Rule, features: Mapping[str, _Feature]) -> str:
    named = {name for name, _ in rule.effects}
    changes = [*rule.effects, *((name, Change.SAME) for name in features if name not in named)]
    conditions = [features[name].condition(value) for name, value in rule.conditions]
    effects = [features[name].effect(change) for name, change in changes if change != Change.ANY]
    return f"(:rule (:conditions {' '.join(conditions)}) (:effects {' '.join(effects)}))"


def write_dlplan(sketch: Sketch) -> str:
    refuse_python_features(sketch)
    features: dict[str, _Feature] = {}
    taken: dict[str, None] = {}
    for name, expression in sketch.features.items():
        try:
            features[name] = _Feature(name, expression, taken)
        except InputError as error:
            message = f"feature '{name}' cannot be written for dlplan: {error.message}"
            raise InputError(message, sketch.source) from None
        taken[features[name].name] = None
    lines = ["(:policy"]
    for section, kind in (("booleans", Boolean), ("numericals", Numerical)):
        entries = [f'({f.name} "{f.text}")' for f in features.values() if f.kind is kind]
        lines.append("\n  ".join([f"(:{section}", *entries]) + ")")
    lines += [_rule(rule, features) for rule in sketch.rules]
    text = "\n".join([*lines, ")\n"])
    check_size(text, sketch.source)
    return text
