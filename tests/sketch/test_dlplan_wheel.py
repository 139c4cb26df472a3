"""Holds our reading of dlplan's format, and the plain evaluator, against dlplan itself."""

import math
import re

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from siwr._base.errors import InputError
from siwr._sketch import Boolean, Numerical, Sketch, bind
from siwr._sketch.formats import parse_sketch, to_dlplan
from siwr.features import count
from support.budget import examples
from support.expressions import (
    BEYOND_DLPLAN,
    EVERY_OP,
    SMALL,
    atom_sets,
    expressions,
    sketches,
    type_atom_sets,
)
from support.plain_features import evaluate, satisfies

core = pytest.importorskip("dlplan.core")
policy = pytest.importorskip("dlplan.policy")

DLPLAN_INFINITY = 2**31 - 1
CONNECTIVES = [(Boolean, "and"), (Boolean, "or")]


class Instance:
    def __init__(self, goal, types):
        vocabulary = core.VocabularyInfo()
        for suffix in ("", "_g", "_g_g"):
            for name, arity in {**SMALL.predicates, **dict.fromkeys(SMALL.types, 1)}.items():
                vocabulary.add_predicate(name + suffix, arity, False)
        for name in SMALL.objects:
            vocabulary.add_constant(name)
        self.factory = core.SyntacticElementFactory(vocabulary)
        self.info = core.InstanceInfo(0, vocabulary)
        for name in SMALL.objects:
            self.info.add_object(name)
        self.fixed = {*types, *((name + "_g", *args) for name, *args in goal | types)}

    def states(self, *atom_sets):
        atoms = [
            [self.info.add_atom(name, args) for name, *args in sorted(atoms | self.fixed)]
            for atoms in atom_sets
        ]
        return [core.State(index, self.info, each) for index, each in enumerate(atoms)]

    def value(self, text, atoms):
        parse = self.factory.parse_boolean if text[0] == "b" else self.factory.parse_numerical
        value = parse(text).evaluate(*self.states(atoms))
        return math.inf if value == DLPLAN_INFINITY else value


def written(sketch):
    try:
        return to_dlplan(sketch)
    except InputError as error:
        assume(not re.search("count that can be infinite|dlplan has no", str(error)))
        raise


def read(text):
    return bind(parse_sketch(text), SMALL.predicates, SMALL.types, SMALL.objects)


@pytest.mark.parametrize(
    ("kind", "op"), [p for p in EVERY_OP if p[1] not in BEYOND_DLPLAN and p not in CONNECTIVES]
)
@examples(20)
@given(data=st.data(), atoms=atom_sets(), goal=atom_sets(), types=type_atom_sets())
def test_every_operator_has_dlplans_value(kind, op, data, atoms, goal, types):
    expression = data.draw(expressions(kind, depth=2, without=BEYOND_DLPLAN, op=op))
    instance = Instance(goal, types)
    feature = expression if kind in (Boolean, Numerical) else count(expression)
    text = written(Sketch({"f": feature}))
    name, body = re.search(r'\((\S+) "(.*)"', text).groups()
    theirs = instance.value(body, atoms)
    ours = evaluate(feature, SMALL.objects, atoms, goal, types)
    assert theirs == (not ours if name == "not_f" else ours)
    assert theirs == evaluate(read(text).features[name], SMALL.objects, atoms, goal, types)


@pytest.mark.parametrize(
    "body",
    [
        "n_sum_role_distance(r_primitive(r,0,1),r_primitive(s,0,1),r_primitive(t,0,2))",
        "n_role_distance(r_primitive(r,0,1),r_primitive(s,0,1),r_primitive(t,0,2))",
        "n_sum_concept_distance(c_primitive(p,0),r_primitive(s,0,1),c_primitive(q,0))",
        "n_concept_distance(c_primitive(p,0),r_primitive(s,0,1),c_primitive(q,0))",
        "n_count(r_and(r_til_c(r_primitive(s,0,1),c_primitive(p,0)),r_not(r_primitive(r,0,1))))",
    ],
)
@given(atoms=atom_sets())
def test_distances_are_read_with_dlplans_meaning(body, atoms):
    feature = read(f'(:policy (:numericals (f "{body}")))').features["f"]
    expected = Instance(frozenset(), frozenset()).value(body, atoms)
    assert evaluate(feature, SMALL.objects, atoms, set()) == expected


@examples(150)
@given(sketches(depth=1, without=BEYOND_DLPLAN, max_features=2), atom_sets(), atom_sets())
def test_rules_accept_the_same_pairs_of_states(sketch, first, second):
    instance = Instance(second, frozenset())
    theirs = policy.PolicyFactory(instance.factory).parse_policy(written(sketch))
    states = instance.states(first, second)
    values = [
        {name: evaluate(f, SMALL.objects, atoms, second) for name, f in sketch.features.items()}
        for atoms in (first, second)
    ]
    for old, new in [(0, 0), (0, 1), (1, 0), (1, 1)]:
        ours = any(satisfies(rule, values[old], values[new]) for rule in sketch.rules)
        assert ours == (theirs.evaluate(states[old], states[new]) is not None)
