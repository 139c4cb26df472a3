"""Feature expressions: one immutable tree, whether from text, from Python or from dlplan.

Equal expressions are the same object, because `build` looks each one up before making it.
So hashing and equality take constant time, however much of a tree is shared, and a pass over
`postorder` meets each distinct subexpression once.
"""

from __future__ import annotations

import _thread
import weakref
from collections.abc import Callable, Iterable, Sequence
from functools import partial

from siwr._base.errors import InputError
from siwr._base.hints import Any, TypeVar, cast
from siwr._base.services import service
from siwr._base.text import fold

MAX_DEPTH = 200
MAX_POSITION = 9999
MAX_NUMBER = 999_999_999
TOO_DEEP = f"the expression is nested more than {MAX_DEPTH} levels deep"

_Set = TypeVar("_Set", bound="_SetExpression")


class TruthValueError(InputError, TypeError):
    """`a and b` would silently give one of the two."""


class Expression:
    """An operator applied to operands. `siwr.features` has the functions that make one.

    It can be compared, hashed and pickled. Its fields are not public.
    """

    __slots__ = ("__weakref__", "_depth", "function", "name", "op", "operands", "positions")

    op: str
    operands: tuple[Expression, ...]
    #: The predicate of a `primitive` or a `nullary`, or the object of a `nominal`.
    name: str | None
    positions: tuple[int, ...]
    function: Callable[[Any], Any] | None
    _depth: int

    def __init__(self) -> None:
        raise TypeError("expressions are made by the functions of siwr.features")

    def __setattr__(self, field: str, value: object) -> None:
        raise AttributeError("an expression cannot be changed")

    def __delattr__(self, field: str) -> None:
        raise AttributeError("an expression cannot be changed")

    def __reduce__(self) -> tuple[Any, ...]:
        # Flat, because pickle would recurse through a deep tree.
        index = {node: i for i, node in enumerate(postorder([self]))}
        rows = [
            (type(n), n.op, [index[o] for o in n.operands], n.name, n.positions, n.function)
            for n in index
        ]
        return _from_rows, (rows,)

    def __bool__(self) -> bool:
        raise TruthValueError(
            "an expression has no truth value, so Python's `and`, `or`, `not` and `if` do not work "
            "on it: write &, | and ~"
        )

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {service('expression')(self)}>"


class _SetExpression(Expression):
    __slots__ = ()

    def __and__(self: _Set, other: _Set) -> _Set:
        return cast(_Set, build("and", self, other))

    def __or__(self: _Set, other: _Set) -> _Set:
        return cast(_Set, build("or", self, other))

    def __sub__(self: _Set, other: _Set) -> _Set:
        return cast(_Set, build("diff", self, other))

    def __invert__(self: _Set) -> _Set:
        return cast(_Set, build("not", self))


class Concept(_SetExpression):
    """A set of objects. Concepts combine with `&`, `|`, `-` and `~`."""

    __slots__ = ()


class Role(_SetExpression):
    """A set of pairs. Roles combine with `&`, `|`, `-` and `~`; `[0]` and `[1]` project."""

    __slots__ = ()
    __iter__ = None

    def __getitem__(self, position: int) -> Concept:
        return cast(Concept, build("projection", self, positions=(position,)))


class Boolean(Expression):
    """A feature that is true or false. These combine with `&`, `|` and `~`."""

    __slots__ = ()

    def __and__(self, other: Boolean) -> Boolean:
        return cast(Boolean, build("and", self, other))

    def __or__(self, other: Boolean) -> Boolean:
        return cast(Boolean, build("or", self, other))

    def __invert__(self) -> Boolean:
        return cast(Boolean, build("not", self))


class Numerical(Expression):
    """A feature whose value is a non-negative integer or infinity.

    These are added with `+`, and compared with `<`, `<=`, `>` and `>=`, also with whole numbers.
    """

    __slots__ = ()

    def __add__(self, other: Numerical | int) -> Numerical:
        return cast(Numerical, build("sum", self, as_expression(other)))

    def __radd__(self, other: int) -> Numerical:
        return cast(Numerical, build("sum", as_expression(other), self))

    def __lt__(self, other: Numerical | int) -> Boolean:
        return cast(Boolean, build("less", self, as_expression(other)))

    def __le__(self, other: Numerical | int) -> Boolean:
        return cast(Boolean, build("at_most", self, as_expression(other)))

    def __gt__(self, other: Numerical | int) -> Boolean:
        return cast(Boolean, build("greater", self, as_expression(other)))

    def __ge__(self, other: Numerical | int) -> Boolean:
        return cast(Boolean, build("at_least", self, as_expression(other)))


Kind = type[Expression]
_C, _R, _B, _N = Concept, Role, Boolean, Numerical
_SET_OPERATION: dict[tuple[Kind, ...], Kind] = {(_C, _C): _C, (_R, _R): _R}

COMPARISONS = {"<": "less", "<=": "at_most", ">": "greater", ">=": "at_least", "=": "same_number"}

#: For each operator that has operands: their possible kinds, and the kind of the result.
SIGNATURES: dict[str, dict[tuple[Kind, ...], Kind]] = {
    "not": {(_C,): _C, (_R,): _R, (_B,): _B},
    "goal": {(_C,): _C, (_R,): _R, (_B,): _B},
    "and": {**_SET_OPERATION, (_B, _B): _B},
    "or": {**_SET_OPERATION, (_B, _B): _B},
    "diff": _SET_OPERATION,
    "some": {(_R, _C): _C},
    "all": {(_R, _C): _C},
    "equal": {(_R, _R): _C},
    "subset": {(_R, _R): _C},
    "projection": {(_R,): _C},
    "inverse": {(_R,): _R},
    "compose": {(_R, _R): _R},
    "plus": {(_R,): _R},
    "star": {(_R,): _R},
    "restrict": {(_R, _C): _R},
    "identity": {(_C,): _R},
    "toward": {(_R, _C): _R},
    "empty": {(_C,): _B, (_R,): _B},
    "inclusion": {(_C, _C): _B, (_R, _R): _B},
    "count": {(_C,): _N, (_R,): _N},
    "concept_distance": {(_C, _R, _C): _N},
    "sum_concept_distance": {(_C, _R, _C): _N},
    "role_distance": {(_R, _R, _R): _N},
    "sum_role_distance": {(_R, _R, _R): _N},
    "infinite_if_empty": {(_N, _C): _N, (_N, _R): _N},
    "sum": {(_N, _N): _N},
    **{op: {(_N, _N): _B} for op in COMPARISONS.values()},
}

# Not a WeakValueDictionary: its clean-up is Python code, in which a Ctrl-C would be swallowed.
_made: dict[tuple[object, ...], weakref.ref[Expression]] = {}
_making = _thread.RLock()


def _intern(
    kind: Kind,
    op: str,
    operands: tuple[Expression, ...] = (),
    name: str | None = None,
    positions: tuple[int, ...] = (),
    function: Callable[[Any], Any] | None = None,
) -> Expression:
    depth = 1 + max((operand._depth for operand in operands), default=0)
    if depth > MAX_DEPTH:
        raise InputError(TOO_DEEP)
    # A live node keeps its operands and function alive, so their ids cannot be reused.
    key = (kind, op, tuple(map(id, operands)), name, positions, id(function))
    with _making:
        known = _made.get(key)
        node = known() if known else None
        if node is None:
            node = object.__new__(kind)
            fields = {"op": op, "operands": operands, "name": name, "positions": positions}
            for field, value in (*fields.items(), ("function", function), ("_depth", depth)):
                object.__setattr__(node, field, value)
            _made[key] = weakref.ref(node, partial(_made.pop, key))
        return node


def _from_rows(rows: list[tuple[Any, ...]]) -> Expression:
    nodes: list[Expression] = []
    for kind, op, operands, *rest in rows:
        nodes.append(_intern(kind, op, tuple(nodes[i] for i in operands), *rest))
    return nodes[-1]


def _kinds(kinds: Iterable[type]) -> str:
    return f"({', '.join(kind.__name__.lower() for kind in kinds)})"


def build(
    op: str, *operands: Expression, positions: tuple[int, ...] = (), spelled: str | None = None
) -> Expression:
    """Apply an operator of `SIGNATURES`. An error calls it `spelled`, as its user did."""
    if op == "atom":
        return _intern(Boolean, op, operands)
    given = tuple(map(type, operands))
    kind = SIGNATURES[op].get(given)
    if kind is None:
        wanted = " or ".join(map(_kinds, SIGNATURES[op]))
        raise InputError(f"'{spelled or op}' takes {wanted}, not {_kinds(given)}")
    if op == "projection" and (positions not in ((0,), (1,)) or type(positions[0]) is not int):
        raise InputError("a role has only the positions [0] and [1]")
    return _intern(kind, op, operands, positions=positions)


def checked_name(name: object, what: str) -> str:
    """The name, folded like a name in PDDL."""
    if not isinstance(name, str) or not name or not name.isprintable():
        raise InputError(f"{name!r} cannot be the name of {what}")
    return fold(name)


def primitive(predicate: str, *positions: int) -> Expression:
    """The concept (one position) or the role (two) of a predicate or a type."""
    name = checked_name(predicate, "a predicate")
    if len(positions) not in (1, 2):
        raise InputError(f"'{name}' needs one position for a concept or two for a role")
    for position in positions:
        if type(position) is not int or not 0 <= position <= MAX_POSITION:
            raise InputError(f"a position is a number from 0 to {MAX_POSITION}, not {position!r}")
    return _intern(Concept if len(positions) == 1 else Role, "primitive", (), name, positions)


def nullary(predicate: str) -> Boolean:
    return cast(Boolean, _intern(Boolean, "nullary", name=checked_name(predicate, "a predicate")))


def nominal(name: str) -> Concept:
    return cast(Concept, _intern(Concept, "nominal", name=checked_name(name, "an object")))


def atom(predicate: str, objects: Sequence[str]) -> Boolean:
    """The test of one ground atom.

    Its operands are each position of the predicate and then that position's object. So they are
    checked, renamed and reordered like any other leaves.
    """
    if not objects:
        return nullary(predicate)
    pairs = [(primitive(predicate, place), nominal(name)) for place, name in enumerate(objects)]
    return cast(Boolean, build("atom", *(leaf for pair in pairs for leaf in pair)))


def atom_parts(node: Expression) -> tuple[Expression, list[str], bool]:
    """Of an `atom`: a leaf of its predicate, its objects in order, and if it reads the goal."""
    places = [each.operands[0] if each.op == "goal" else each for each in node.operands[::2]]
    pairs = sorted(
        (place.positions, str(one.name))
        for place, one in zip(places, node.operands[1::2], strict=True)
    )
    return places[0], [name for _, name in pairs], node.operands[0].op == "goal"


def as_expression(operand: Any) -> Any:
    """A whole number becomes a constant feature. Its value stands among the `positions`."""
    if type(operand) is not int:
        return operand
    if not 0 <= operand <= MAX_NUMBER:
        raise InputError(f"a number in a feature is from 0 to {MAX_NUMBER:,}, not {operand}")
    return _intern(Numerical, "number", positions=(operand,))


def python(kind: Kind, function: Callable[[Any], Any]) -> Expression:
    if not callable(function):
        raise InputError(f"a Python feature is a function of a state, not {function!r}")
    return _intern(kind, "python", function=function)


TOP = cast(Concept, _intern(Concept, "top"))
BOTTOM = cast(Concept, _intern(Concept, "bottom"))
ALL_PAIRS = cast(Role, _intern(Role, "top"))
GOAL_COUNT = cast(Numerical, _intern(Numerical, "goal_count"))


def with_name(node: Expression, name: str) -> Expression:
    """The same leaf for another predicate or object."""
    name = checked_name(name, "a predicate or an object")
    return _intern(type(node), node.op, (), name, node.positions)


#: The features that are not built from the state's atoms, and so cannot be part of another.
WHOLE_FEATURES = ("goal_count", "python")


def without_negations(feature: Expression) -> tuple[Expression, bool]:
    """What is under the negations at the top, and whether they are odd in number."""
    negated = False
    while feature.op == "not":
        feature, negated = feature.operands[0], not negated
    return feature, negated


def has_python_feature(features: Iterable[Expression]) -> bool:
    return any(without_negations(feature)[0].op == "python" for feature in features)


def postorder(roots: Iterable[Expression]) -> list[Expression]:
    """Each distinct subexpression once, after its operands."""
    done: dict[Expression, None] = {}
    stack = list(roots)[::-1]
    while stack:
        waiting = [operand for operand in stack[-1].operands if operand not in done]
        if waiting:
            stack.extend(reversed(waiting))
        else:
            done[stack.pop()] = None
    return list(done)


def replace_leaves(
    roots: Iterable[Expression], replace: Callable[[Expression], Expression]
) -> dict[Expression, Expression]:
    """What each subexpression becomes when `replace` is applied to the leaves."""
    new: dict[Expression, Expression] = {}
    for node in postorder(roots):
        operands = tuple(new[operand] for operand in node.operands)
        if not operands:
            new[node] = replace(node)
        elif operands == node.operands:
            new[node] = node
        else:
            new[node] = build(node.op, *operands, positions=node.positions)
    return new
