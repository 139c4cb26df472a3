"""Tasks from data: their names, their mistakes, and their PDDL."""

import enum
import math
import re
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import siwr

ROADS = """(define (domain roads) (:requirements :adl :action-costs :derived-predicates)
  (:types town) (:constants Home - town)
  (:predicates (isIn ?t - town) (seen ?t - town) (away))
  (:functions (total-cost) (Toll ?a ?b - town))
  (:derived (away) (not (isIn Home)))
  (:action drive :parameters (?a ?b - town) :precondition (isIn ?a)
    :effect (and (isIn ?b) (seen ?b) (not (isIn ?a)) (increase (total-cost) (Toll ?a ?b)))))"""
TOLLS = {("Toll", "Home", "B"): 100, ("Toll", "Home", "A"): 1.5, ("Toll", "A", "B"): Fraction(1, 4)}


def roads(**parts):
    usual = {"objects": {"A": "town", "B": "town"}, "init": [("isIn", "Home")], "costs": TOLLS}
    return siwr.make_task(ROADS, **usual | {"goal": [("isIn", "B")]} | parts)


def test_names_come_back_as_they_were_spelled():
    task = roads()
    result = siwr.solve(task)
    assert task.objects == ("Home", "A", "B")
    assert result.steps == [("drive", ("Home", "A")), ("drive", ("A", "B"))]
    assert [*map(str, result.steps)] == result.plan == ["(drive Home A)", "(drive A B)"]
    assert task.initial_state.after(result.steps[0]).atoms == {
        ("isIn", "A"),
        ("seen", "A"),
        ("away",),
    }
    assert siwr.validate(task, result.steps).cost == result.cost == 1.75


def test_words_that_no_atom_has_are_spelled_as_the_domain_declares_them():
    domain = """(define (domain d) ; isopen
        (:constants Front) (:predicates (isOpen ?d) (HAS-KEY))
        (:action openDoor :parameters (?d) :precondition (has-key) :effect (ISOPEN ?d)))"""
    for key, step, opened in [
        ("HAS-KEY", ("openDoor", ("Front",)), "isOpen"),
        ("has-key", ("opendoor", ("front",)), "isopen"),
    ]:
        task = siwr.make_task(domain, init=[(key,)], goal="(isopen front)")
        assert siwr.solve(task).steps == task.initial_state.applicable() == [step]
        state = task.initial_state.after(step)
        assert state.atoms == {(key,), (opened, *step[1])}
        assert task.replace(init=state.atoms).initial_state == state
        with pytest.raises(siwr.InputError, match="differ only in case"):
            task.replace(goal=[("IsOpen", *step[1])])


def test_costs_are_not_forgotten():
    with pytest.raises(siwr.InputError, match="function 'toll'; give its values as costs"):
        roads(costs=None)
    with pytest.raises(siwr.InputError, match="unknown function 'tol'"):
        roads(costs={("tol", "A", "B"): 1})


def test_the_metric_can_be_left_out_or_be_another_function():
    assert siwr.solve(roads(metric=None)).cost == 1
    domain = ROADS.replace("total-cost", "fuel")
    task = siwr.make_task(
        domain,
        {"A": "town", "B": "town"},
        [("isIn", "Home")],
        "(seen b)",
        costs=TOLLS,
        metric="Fuel",
    )
    assert siwr.solve(task).cost == siwr.solve(siwr.load_task(domain, task.to_pddl())).cost == 1.75
    with pytest.raises(siwr.InputError, match="unknown metric 'time'"):
        roads(metric="time")


@pytest.mark.parametrize(
    ("goal", "cost"),
    [
        ([], 0),
        ([("not", ("isIn", "Home"))], 1.5),
        ([("away",), ("not", ("seen", "A"))], 100),
        ("(exists (?t - town) (and (seen ?t) (not (= ?t A)))) ; any other town", 1.75),
        (["(or (seen A) (seen B))", ("not", ("isIn", "A"))], 1.75),
    ],
)
def test_goals_and_their_pddl(goal, cost):
    task = roads(goal=goal)
    assert siwr.solve(task).cost == siwr.solve(siwr.load_task(ROADS, task.to_pddl())).cost == cost


def test_derived_atoms_are_worked_out_again():
    task = roads()
    abroad = task.initial_state.after(("drive", "Home", "A")).atoms
    back = task.replace(init=abroad - {("isIn", "A")} | {("isIn", "Home")})
    assert ("away",) not in back.initial_state.atoms
    assert roads(init=abroad).initial_state.atoms == abroad
    with pytest.raises(siwr.InputError, match=r"\('away',\) in init is derived"):
        roads(init=[("isIn", "Home"), ("away",)])


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        (
            {"init": [("att", "Jeep", "Dover")]},
            "('att', 'Jeep', 'Dover') in init: unknown predicate 'att'; did you mean 'at'?",
        ),
        ({"init": [("at", "Jeep", "Dovr")]}, "unknown object 'Dovr'; did you mean 'Dover'?"),
        ({"init": [("at", "Jeep")]}, "('at', 'Jeep') in init: 'at' takes 2 arguments"),
        ({"init": [("at", "Dover", "Jeep")]}, "'Dover' is not of type car"),
        ({"init": [("at", "jeep", "Dover")]}, "'jeep' and 'Jeep' differ only in case"),
        ({"init": [("AT", "Jeep", "Dover")]}, "'at' and 'AT' differ only in case"),
        ({"init": [("at", 1, "Dover")]}, "a name is a string, not 1"),
        ({"init": [("at", ["Jeep"], "Dover")]}, "a name is a string, not ['Jeep']"),
        ({"init": ["empty-ferry"]}, "'empty-ferry' in init: expected a tuple"),
        ({"init": [()]}, "() in init: expected a tuple"),
        ({"init": [("at", "Jeep Dover) (empty-ferry")]}, "unknown object"),
        ({"goal": [("not", ("on", "Bus"))]}, "('on', 'Bus') in goal: unknown object 'Bus'"),
        ({"goal": ("on", "Jeep")}, "'on' in goal: expected a tuple"),
        ({"goal": [("or", ("on", "Jeep"), ("on", "taxi"))]}, "give such a goal as PDDL text"),
        ({"init": [("not", ("on", "Jeep"))]}, "init lists only what is true"),
        ({"goal": "(on bus)"}, "<goal>:1: unknown object 'bus'"),
        ({"goal": "(on jeep)) (:init (on jeep)"}, "':init'"),
        (
            {"objects": {"Jeep": "cart"}},
            "the object 'Jeep' has the unknown type 'cart'; did you mean 'car'?",
        ),
        ({"objects": {"a": "car", "A": "car"}}, "'A' and 'a' differ only in case"),
        ({"objects": {"\xe9": "car", "e\u0301": "car"}}, "how accents are encoded"),
        ({"objects": {7: "car"}}, "the name of each object is a string, not 7"),
        ({"name": "a) (b"}, "PDDL cannot hold the task name 'a) (b'"),
        ({"costs": {("at", "Jeep", "Dover"): 1}}, "'at' is a predicate"),
    ],
)
def test_a_mistake_is_named(ferry, parts, message):
    with pytest.raises(siwr.InputError, match=re.escape(message)):
        ferry(**parts)


@pytest.mark.parametrize(
    "value",
    [-1, math.nan, math.inf, 10**400, "3", None, True, False, 1j],
    ids=lambda v: f"{v!r:.9}",
)
def test_a_cost_is_a_number(value):
    with pytest.raises(siwr.InputError, match=r"\('Toll', 'A', 'B'\) in costs: expected a number"):
        roads(costs={("Toll", "A", "B"): value})


@pytest.mark.parametrize(
    "parts",
    [
        {"init": "(empty-ferry)"},
        {"init": {("empty-ferry",): False}},
        {"objects": 3},
        {"costs": [1]},
    ],
)
def test_a_part_of_the_wrong_kind(ferry, parts):
    with pytest.raises(siwr.UsageError, match=next(iter(parts))):
        ferry(**parts)


@given(
    st.text(max_size=4)
    | st.text("aA1-_?;( ).,=#\u2013\xa0\xdf\u0130", max_size=3)
    | st.sampled_from(["not", "and", "either", "object", "car", "define"])
)
def test_any_name_is_kept_or_refused(name):
    try:
        task = siwr.make_task(
            ROADS,
            {name: "town"},
            [("isIn", "Home")],
            [("isIn", name)],
            costs={("toll", "Home", name): 2},
        )
    except siwr.InputError as error:
        refusal = str(error)
    else:
        result = siwr.solve(task)
        assert result.steps == [("drive", ("Home", name))]
        assert siwr.validate(siwr.load_task(ROADS, task.to_pddl()), result.plan).cost == 2
        return
    assert f"cannot hold the object name {name!r}" in refusal


def test_members_of_a_string_enumeration_are_names(ferry):
    port = enum.Enum("Port", {"WEST": "Dover", "EAST": "Calais"}, type=str)
    task = ferry(
        objects=dict.fromkeys(port, "location"),
        init=[("at-ferry", port.WEST)],
        goal=[("at-ferry", port.EAST)],
    )
    assert siwr.solve(task).plan == ["(sail Dover Calais)"]


def test_the_order_of_the_atoms_does_not_matter(ferry):
    task = ferry()
    atoms = sorted(task.initial_state.atoms)
    assert task.replace(init=atoms).to_pddl() == task.replace(init=atoms[::-1]).to_pddl()


def test_objects_come_and_go(ferry):
    task = ferry()
    more = task.replace(
        objects=task.object_types | {"Reef": "location"}, goal=[("at", "Jeep", "Reef")]
    )
    assert siwr.solve(more).steps[-1] == ("debark", ("Jeep", "Reef"))
    assert "Reef" not in task.objects
    with pytest.raises(
        siwr.InputError, match=r"\(at Jeep Reef\) in goal has an object that is gone"
    ):
        more.replace(objects=task.object_types)
    with pytest.raises(siwr.InputError, match=r"\(at taxi Calais\) in init"):
        task.replace(objects={"Jeep": "car", "Dover": "location"}, goal=[])
    assert siwr.solve(roads().replace(objects={"B": "town"})).cost == 100


def test_a_task_from_a_file_takes_the_callers_spelling_and_keeps_its_odd_facts(ferry):
    text = ferry().to_pddl().replace("(empty-ferry)", "(empty-ferry) (at dover dover)")
    task = siwr.load_task(ferry().domain, text)
    assert task.replace(init=task.initial_state.atoms).initial_state == task.initial_state
    assert siwr.solve(task.replace(goal=[("on", "Jeep")])).plan == ["(board Jeep dover)"]


def test_untyped_objects_need_only_names():
    domain = """(define (domain lamps) (:predicates (lit ?x))
        (:action light :parameters (?x) :effect (lit ?x)))"""
    task = siwr.make_task(domain, {"b", "a"}, goal=[("lit", "b")])
    assert task.object_types == {"a": "object", "b": "object"}
    assert " - " not in task.to_pddl()
    assert siwr.solve(task).plan == ["(light b)"]


def test_a_failure_is_explained_whatever_the_spelling():
    result = siwr.solve(roads(costs={("Toll", "Home", "A"): 1}))
    assert result.status == "unsolvable"
    assert result.steps is None
    assert "(isin b) can never hold" in result.reason
