"""Features over a simulator's atoms, which are not known in advance."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import siwr
from simulators.toys import Corridor, Script
from siwr._sketch import postorder
from siwr.features import boolean, concept, count, goal, goal_count, holds, nominal, numerical, top
from support.expressions import SMALL, Vocabulary, atom_sets, feature_expressions
from support.plain_features import evaluate

UNTYPED = Vocabulary(SMALL.predicates, SMALL.objects)


def values_along(states, feature, goal_atoms=None):
    """The feature's value in each state, read from a run with a subproblem for each step."""
    script = Script([*states, []], goal_atoms)
    clock = numerical(lambda state: state)
    result = siwr.solve(
        script, siwr.Sketch({"f": feature, "clock": clock}, ["-> any f, inc clock"])
    )
    return [each.before["f"] for each in result.subproblems]


@given(
    st.lists(atom_sets(UNTYPED), min_size=1, max_size=4),
    feature_expressions(UNTYPED, without=["goal_count"]),
    atom_sets(UNTYPED),
    st.sets(st.sampled_from(UNTYPED.objects)),
)
def test_values_agree_with_the_plain_evaluator(states, feature, goal_atoms, late):
    # Some objects are absent from the goal and from every other state, so they come and go.
    def without_late(atoms):
        return frozenset(atom for atom in atoms if late.isdisjoint(atom[1:]))

    states = [atoms if place % 2 else without_late(atoms) for place, atoms in enumerate(states)]
    goal_atoms = without_late(goal_atoms)
    named = {node.name for node in postorder([feature]) if node.op == "nominal"}
    expected = [
        evaluate(feature, named.union(*(a[1:] for a in atoms | goal_atoms)), atoms, goal_atoms)
        for atoms in states
    ]
    assert values_along(states, feature, goal_atoms) == expected


def test_objects_and_predicates_may_appear_late():
    states = [[], ["dawn"], [("bird", n) for n in range(300)], [("bird", 7), ("worm", (1, 2))]]
    assert values_along(states, count(concept("bird"))) == [0, 0, 300, 1]
    assert values_along(states, count(top)) == [0, 0, 300, 2]
    assert values_along(states, count(~concept("bird"))) == [0, 0, 0, 1]
    assert values_along(states, holds("dawn")) == [False, True, False, False]


def test_a_sketch_names_a_word_by_its_text_in_any_case():
    states = [[("At", 1)], [("At", 2)], [("At", "Home")]]
    assert values_along(states, count(concept("at") & nominal("2"))) == [0, 1, 0]
    assert values_along(states, count(concept("at") & nominal("home"))) == [0, 0, 1]


def test_a_predicate_may_have_atoms_of_several_lengths():
    states = [[("p", 1)], [("p", 1), ("p", 1, 2), ("p", 3, 2)], [("p", 1, 2)]]
    assert values_along(states, count(concept("p"))) == [1, 2, 1]


def test_an_atom_that_is_given_twice_counts_once():
    assert values_along([[("p", 1), ("p", 1)], []], count(concept("p"))) == [1, 0]


def test_the_goal_counter_counts_goal_atoms_and_is_never_0_before_the_goal():
    states = [[], ["a"], ["a", "b"]]
    assert values_along(states, goal_count(), ["a", "b"]) == [2, 1, 1]
    assert values_along(states, goal_count()) == [1, 1, 1]


def test_goal_atoms_are_read_in_both_spellings():
    for feature in (goal(concept("p")), concept("p_g")):
        assert values_along([[("p", 1)]], count(feature), [("p", 2), ("p", 3)]) == [2]


def test_python_features_give_their_values():
    values = [0, 2.0, math.inf, True]
    assert values_along([[]] * 4, numerical(lambda state: values[state % 4])) == [0, 2, math.inf, 1]
    assert values_along([[]] * 2, ~boolean(lambda state: [1] * state)) == [True, False]


@pytest.mark.parametrize("value", [-1, 0.5, math.nan, -math.inf, "3", None, 2**70])
def test_a_python_feature_must_give_a_count(value):
    with pytest.raises(siwr.InputError, match="feature 'n' must be a whole number"):
        siwr.solve(Corridor(), siwr.Sketch({"n": numerical(lambda state: value)}))


def test_a_failure_points_at_names_that_no_atom_had():
    sketch = siwr.Sketch({"n": count(concept("att") & nominal("home"))}, ["-> inc n"])
    reason = siwr.solve(Corridor(), sketch, max_width=0).reason
    assert "predicate 'att'; did you mean 'at'?" in reason
    assert "object 'home'." in reason
