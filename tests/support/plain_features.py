"""A slow and obvious evaluator of features and rules, to hold the real one against."""

import math
import operator
from functools import cache
from itertools import count, product

from siwr._sketch import Boolean, Change, Concept
from siwr._sketch.expressions import atom_parts


def evaluate(expression, objects, atoms, goal_atoms, types=frozenset()):
    """A frozenset of objects or of pairs, a bool, or a number that may be `math.inf`.

    Atoms are tuples `(predicate, *arguments)`. `types` holds atoms `(type, object)`, which are
    true in the goal as well. The goal counter takes `goal_atoms` for the whole goal, and a Python
    feature is called with `atoms`.
    """
    objects = frozenset(objects)
    pairs = frozenset(product(objects, objects))

    @cache
    def value(node, in_goal):
        facts = {*(goal_atoms if in_goal else atoms), *types}
        universe = objects if isinstance(node, Concept) else pairs
        match node.op:
            case "primitive":
                pick = operator.itemgetter(*node.positions)
                return frozenset(pick(fact[1:]) for fact in facts if fact[0] == node.name)
            case "nullary":
                return (node.name,) in facts
            case "nominal":
                return frozenset([node.name])
            case "atom":
                leaf, arguments, reads_goal = atom_parts(node)
                return (leaf.name, *arguments) in ({*goal_atoms, *types} if reads_goal else facts)
            case "number":
                return node.positions[0]
            case "top":
                return universe
            case "bottom":
                return frozenset()
            case "goal_count":
                return len(set(goal_atoms) - facts)
            case "python":
                return node.function(atoms)
            case "goal":
                return value(node.operands[0], True)
        operands = [value(operand, in_goal) for operand in node.operands]
        if node.op == "not":
            return not operands[0] if isinstance(node, Boolean) else universe - operands[0]
        if node.op == "projection":
            return frozenset(pair[node.positions[0]] for pair in operands[0])
        result = _apply(node.op, operands, objects)
        return frozenset(result) if isinstance(result, set) else result

    return value(expression, False)


_COMPARISONS = {
    "less": operator.lt,
    "at_most": operator.le,
    "greater": operator.gt,
    "at_least": operator.ge,
    "same_number": operator.eq,
}


def _apply(op, operands, objects):
    match op, *operands:
        case "and", x, y:
            return x & y
        case "or", x, y:
            return x | y
        case "diff", x, y:
            return x - y
        case "some", r, c:
            return {a for a in objects if _successors(r, a) & c}
        case "all", r, c:
            return {a for a in objects if _successors(r, a) <= c}
        case "equal", r, s:
            return {a for a in objects if _successors(r, a) == _successors(s, a)}
        case "subset", r, s:
            return {a for a in objects if _successors(r, a) <= _successors(s, a)}
        case "inverse", r:
            return {(b, a) for a, b in r}
        case "compose", r, s:
            return {(a, c) for a, b in r for c in _successors(s, b)}
        case "plus", r:
            return {(a, c) for a, b in r for c in objects if _distance({b}, r, {c}) < math.inf}
        case "star", r:
            return {(a, b) for a in objects for b in objects if _distance({a}, r, {b}) < math.inf}
        case "restrict", r, c:
            return {(a, b) for a, b in r if b in c}
        case "identity", c:
            return {(a, a) for a in c}
        case "toward", r, c:
            return {(a, b) for a, b in r if _distance({b}, r, c) < _distance({a}, r, c)}
        case "empty", x:
            return not x
        case "inclusion", x, y:
            return x <= y
        case "count", x:
            return len(x)
        case "concept_distance", c, r, d:
            return _distance(c, r, d)
        case "sum_concept_distance", c, r, d:
            return sum(_distance(c, r, {target}) for target in d)
        case "role_distance", r, s, t:
            return min((_distance({x}, s, _successors(t, a)) for a, x in r), default=math.inf)
        case "sum_role_distance", r, s, t:
            return sum(_distance({x}, s, _successors(t, a)) for a, x in r)
        case "sum", m, n:
            return m + n
        case "less" | "at_most" | "greater" | "at_least" | "same_number", m, n:
            return _COMPARISONS[op](m, n)
        case "infinite_if_empty", n, x:
            return n if x else math.inf
    raise ValueError(op)


def _successors(role, source):
    return {b for a, b in role if a == source}


def _distance(sources, role, targets):
    reached = set(sources)
    for steps in count():
        if reached & targets:
            return steps
        further = {b for a, b in role if a in reached}
        if further <= reached:
            break
        reached |= further
    return math.inf


_HOLDS = {
    Change.TRUE: lambda old, new: new > 0,
    Change.FALSE: lambda old, new: new == 0,
    Change.INC: operator.lt,
    Change.DEC: operator.gt,
    Change.ANY: lambda old, new: True,
    Change.SAME: operator.eq,
    Change.NOT_INC: operator.ge,
    Change.NOT_DEC: operator.le,
}


def satisfies(rule, before, after):
    """Whether two valuations, which map each feature's name to its value, satisfy the rule."""
    named = {name for name, _ in rule.effects}
    return (
        all((before[name] > 0) == wanted for name, wanted in rule.conditions)
        and all(_HOLDS[change](before[name], after[name]) for name, change in rule.effects)
        and all(before[name] == after[name] for name in before if name not in named)
    )
