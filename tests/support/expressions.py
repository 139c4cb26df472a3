"""Hypothesis strategies for expressions, rules, sketches and states over a vocabulary."""

from dataclasses import dataclass
from itertools import product

from hypothesis import strategies as st

from siwr import features
from siwr._sketch import Boolean, Change, Concept, Numerical, Role, Rule, Sketch
from siwr._sketch.expressions import COMPARISONS, SIGNATURES, as_expression, build


@dataclass(frozen=True)
class Vocabulary:
    """Predicates with their arities, and the names of objects and of types."""

    predicates: dict
    objects: tuple
    types: tuple = ()


SMALL = Vocabulary({"flag": 0, "p": 1, "q": 1, "r": 2, "s": 2, "t": 3}, tuple("abcd"), ("kind",))


def _leaves(kind, vocabulary):
    arities = {**dict.fromkeys(vocabulary.types, 1), **vocabulary.predicates}.items()
    if kind is Concept:
        primitives = [features.concept(name, i) for name, arity in arities for i in range(arity)]
        return [
            *primitives,
            *map(features.nominal, vocabulary.objects),
            features.top,
            features.bottom,
        ]
    if kind is Role:
        places = [(name, *ij) for name, arity in arities for ij in product(range(arity), repeat=2)]
        # Pairs of two different positions make the interesting roles, so they come up more often.
        places = [place for place in places if place[1] != place[2]] * 3 + places
        return [*(features.role(*place) for place in places), features.all_pairs]
    if kind is Boolean:
        objects = vocabulary.objects
        return [
            features.holds(name, *(objects[(first + i) % len(objects)] for i in range(arity)))
            for name, arity in vocabulary.predicates.items()
            for first in range(1 if arity == 0 else len(objects[:2]))
        ]
    return [features.goal_count(), as_expression(0), as_expression(2)]


def expressions(kind, vocabulary=SMALL, depth=3, without=(), op=None):
    """Expressions of a kind, about `depth` deep, with no op of `without`. `op` fixes the root."""
    kinds = (Concept, Role, Boolean, Numerical)
    leaves = {k: [e for e in _leaves(k, vocabulary) if e.op not in without] for k in kinds}
    forms = {k: [] for k in kinds}
    for name, signatures in SIGNATURES.items():
        for operands, result in signatures.items():
            if name not in without:
                forms[result].append((name, operands))

    def grow(draw, kind, depth, op=None):
        ends = [leaf for leaf in leaves[kind] if op in (None, leaf.op)]
        ways = [form for form in forms[kind] if op in (None, form[0])]
        if depth <= 0 and op is None:
            ways = [] if ends else [form for form in ways if kind not in form[1]]
        if ends and (not ways or draw(st.integers(0, 2 if kind in (Concept, Role) else 7)) == 0):
            return draw(st.sampled_from(ends))
        name, operands = draw(st.sampled_from(ways))
        positions = (draw(st.integers(0, 1)),) if name == "projection" else ()
        return build(name, *(grow(draw, k, depth - 1) for k in operands), positions=positions)

    return st.composite(lambda draw: grow(draw, kind, depth, op))()


#: What dlplan has no counterpart for. It also lacks `and` and `or` of Booleans, and most atoms.
BEYOND_DLPLAN = ("goal_count", "sum", "number", *COMPARISONS.values())


def _every_op():
    kinds = (Concept, Role, Boolean, Numerical)
    found = [(kind, leaf.op) for kind in kinds for leaf in _leaves(kind, SMALL)]
    found += [(kind, op) for op, forms in SIGNATURES.items() for kind in forms.values()]
    return list(dict.fromkeys(found))


#: Each pair (kind, op) but the Python features, to parametrize a test with.
EVERY_OP = _every_op()


def feature_expressions(vocabulary=SMALL, depth=3, without=()):
    return st.one_of(expressions(kind, vocabulary, depth, without) for kind in (Boolean, Numerical))


def atom_sets(vocabulary=SMALL):
    """Sets of atoms `(predicate, *arguments)`: a state or a goal."""
    per_predicate = [
        st.sets(st.sampled_from([(name, *args) for args in every]), max_size=8)
        for name, arity in vocabulary.predicates.items()
        if (every := list(product(vocabulary.objects, repeat=arity)))
    ]
    return st.tuples(*per_predicate).map(lambda sets: frozenset().union(*sets))


def type_atom_sets(vocabulary=SMALL):
    """Sets of atoms `(type, object)`."""
    return atom_sets(Vocabulary(dict.fromkeys(vocabulary.types, 1), vocabulary.objects))


@st.composite
def rules(draw, named_features, name="rule"):
    """Rules over a non-empty mapping of features, at times with two effects on one of them."""
    conditions, effects = [], []
    for feature, expression in named_features.items():
        changes = [Change.TRUE, Change.FALSE, Change.ANY, Change.SAME]
        if isinstance(expression, Numerical):
            changes += [Change.DEC, Change.DEC, Change.INC, Change.NOT_INC, Change.NOT_DEC]
        condition = draw(st.sampled_from([None, True, False]))
        conditions += [] if condition is None else [(feature, condition)]
        for _ in range(draw(st.sampled_from([0, 0, 0, 1, 1, 1, 1, 2]))):
            effects.append((feature, draw(st.sampled_from(changes))))
    return Rule(name, conditions, effects)


@st.composite
def sketches(draw, vocabulary=SMALL, depth=3, without=(), max_features=3, max_rules=3):
    drawn = st.lists(
        feature_expressions(vocabulary, depth, without), min_size=1, max_size=max_features
    )
    named = {f"f{i}": expression for i, expression in enumerate(draw(drawn))}
    count = draw(st.integers(0, max_rules))
    return Sketch(named, [draw(rules(named, f"r{i + 1}")) for i in range(count)])
