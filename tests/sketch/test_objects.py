"""Expressions and sketches as Python values, and their binding to a task's names."""

import copy
import dataclasses
import pickle

import pytest
from hypothesis import given

from siwr import features as f
from siwr._base.errors import InputError
from siwr._sketch import Rule, Sketch, bind, rename
from siwr._sketch.formats import parse_sketch, to_dlplan
from support.expressions import sketches

PREDICATES = {"at": 2, "free": 0, "big": 1, "big_g": 1}


def bound(expression):
    sketch = parse_sketch(f"width 1\nfeature n = {expression}", "s.sketch")
    return bind(sketch, PREDICATES, ["truck"], ["home"]).features["n"]


@given(sketches())
def test_a_sketch_is_a_value(sketch):
    for twin in (pickle.loads(pickle.dumps(sketch)), copy.deepcopy(sketch)):
        assert (twin, hash(twin)) == (sketch, hash(sketch))
    assert dataclasses.replace(sketch, width=3) != sketch


def test_nothing_can_be_changed():
    sketch = Sketch({"n": f.count(f.top)}, ["-> dec n"], name="One")
    assert repr(sketch) == "<Sketch one: 1 feature, 1 rule>"
    assert repr(sketch.features["n"]) == "<Numerical count(top)>"
    with pytest.raises(AttributeError):
        sketch.width = 1
    with pytest.raises(TypeError):
        sketch.features["m"] = f.goal_count()
    with pytest.raises(AttributeError):
        f.top.op = "bottom"


def test_sharing_is_never_unfolded():
    def doubled():
        role = f.role("at_g")
        for _ in range(190):
            role = f.compose(role, role)
        return Sketch({"n": f.count(role)})

    sketch = doubled()
    assert {sketch} == {doubled(), pickle.loads(pickle.dumps(sketch)), parse_sketch(str(sketch))}
    assert len(repr(sketch.features["n"])) < 300
    assert "goal(at[0,1])" in str(bind(sketch, PREDICATES, [], []))
    with pytest.raises(InputError, match="too long"):
        to_dlplan(sketch)


def test_a_python_feature_has_no_text():
    sketch = Sketch({"b": ~f.boolean(len)})
    assert pickle.loads(pickle.dumps(sketch)) == sketch
    with pytest.raises(InputError, match="feature 'b' is a Python function"):
        str(sketch)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: f.top & f.all_pairs, r"not \(concept, role\)"),
        (lambda: f.count("at"), r"'count' takes \(concept\) or \(role\), not \(str\)"),
        (lambda: f.concept("at", -1), "a position is a number"),
        (lambda: f.concept(""), "cannot be the name of a predicate"),
        (lambda: f.boolean(True), "a function of a state"),
        (lambda: Sketch({"n": len}), r"wrap it in features.boolean\(\)"),
        (lambda: Sketch({"n": f.top}), "must be a Boolean or a Numerical"),
        (lambda: Sketch({"n": f.goal_count(), "N": f.goal_count()}), "two features called 'n'"),
        (lambda: Sketch({}, [Rule("go", "", "dec n")]), "rule 'go': unknown feature 'n'"),
        (lambda: Sketch({}, [Rule("go"), Rule("go")]), "two rules called 'go'"),
        (lambda: Sketch({}, width=-1), "whole number"),
        (lambda: Rule("go", {"n": 1}), "a feature's name and a bool"),
    ],
)
def test_mistakes_in_python_are_named(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_the_goal_suffix_yields_to_a_real_predicate():
    assert bound("count(at_g[1,0])") is f.count(f.goal(f.role("at", 1, 0)))
    assert bound("holds(free_g)") is f.goal(f.holds("free"))
    assert bound("count(big_g[0])") is f.count(f.concept("big_g"))
    assert bound("count(big_g_g[0])") is f.count(f.goal(f.concept("big_g")))


@pytest.mark.parametrize(
    ("expression", "message"),
    [
        ("count(truk[0])", "no predicate or type 'truk'; did you mean 'truck'"),
        ("count(att_g[0])", "did you mean 'at_g'"),
        ("count({hom})", "no object 'hom'; did you mean 'home'"),
        ("count(at[0,2])", "'at' has 2 arguments, counted from 0, so it has no position 2"),
        ("count(truck[1])", "no position 1"),
        ("count(free[0])", r"try holds\(free\)"),
        ("holds(big)", "'big' has 1 argument"),
    ],
)
def test_binding_names_the_line(expression, message):
    with pytest.raises(InputError, match=f"s.sketch:2: .*{message}"):
        bound(expression)


def test_binding_names_the_feature_where_there_is_no_line():
    with pytest.raises(InputError, match="feature 'n': the domain has no predicate"):
        bind(Sketch({"n": f.count(f.concept("lost"))}), PREDICATES, [], [])


def test_renaming_swaps_names_and_keeps_lines():
    sketch = parse_sketch("\nfeature n = count(a[0] & b_g[0] & {a})", "s.sketch")
    renamed = rename(sketch, {"a": "b", "b": "a"}, {"a": "c"})
    assert renamed.features["n"] is f.count(f.concept("b") & f.concept("a_g") & f.nominal("c"))
    with pytest.raises(InputError, match=r"s\.sketch:2: .*'b'"):
        bind(renamed, {}, [], [])
