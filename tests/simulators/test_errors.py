"""The user's exceptions arrive as they are, and a broken simulator is told what is wrong."""

import traceback

import pytest

import siwr
from simulators.toys import Corridor, Script, go_on
from siwr.features import boolean, concept, count, goal, holds, nominal, numerical

KINDS = [ValueError, TypeError, AttributeError, StopIteration, MemoryError, KeyboardInterrupt]


def failing(error, function=None, calls=0):
    """`function`, until it has been called so often."""
    left = [calls]

    def users_code(*arguments):
        if not left[0]:
            raise error
        left[0] -= 1
        return function(*arguments)

    return users_code


def assert_arrives(error, *arguments, **options):
    with pytest.raises(type(error)) as caught:
        siwr.solve(*arguments, **options)
    assert caught.value is error
    assert traceback.extract_tb(error.__traceback__)[-1].name == "users_code"
    assert error.__cause__ is error.__context__ is None


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("method", "calls"),
    [
        ("initial_state", 0),
        ("goal_atoms", 0),
        *((method, calls) for method in ("successors", "atoms", "is_goal") for calls in (0, 4)),
    ],
)
def test_from_a_method(kind, method, calls):
    error, corridor = kind("mine"), Corridor(9)
    setattr(corridor, method, failing(error, getattr(corridor, method, None), calls))
    assert_arrives(error, corridor, go_on(9))


@pytest.mark.parametrize("method", ["successors", "atoms"])
def test_from_inside_a_generator(method):
    error, corridor = TypeError("mine"), Corridor()
    setattr(corridor, method, lambda state: (failing(error)() for _ in "x"))
    assert_arrives(error, corridor)


def test_from_the_hash_of_an_atom():
    error = TypeError("mine")
    word = type("Word", (), {"__hash__": failing(error)})()
    assert_arrives(error, Script([[], [("p", word)], []]))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("wrap", [boolean, numerical])
@pytest.mark.parametrize("calls", [0, 2])
@pytest.mark.parametrize("on_task", [False, True])
def test_from_a_feature(kind, wrap, calls, on_task):
    error = kind("mine")
    problem = Corridor(9)
    if on_task:
        problem = siwr.load_task(
            "(define (domain d) (:predicates (p ?x)) (:action a :parameters (?x) :effect (p ?x)))",
            "(define (problem q) (:domain d) (:objects a b c) (:goal (and (p a) (p b) (p c))))",
        )
    sketch = siwr.Sketch({"f": wrap(failing(error, lambda state: 0, calls))}, ["->"])
    assert_arrives(error, problem, sketch)


def test_from_the_progress_callback():
    error = ValueError("mine")
    assert_arrives(error, Corridor(10**9), on_progress=failing(error), time_limit=30)


def test_from_the_search_for_a_proof():
    error, corridor = ValueError("mine"), Corridor(9)
    corridor.successors = failing(error, corridor.successors, 3)
    assert_arrives(error, corridor, max_width=0)


def step_in_place(state):
    state["cell"] += 1
    yield "on", state


def reuse_one_copy(state):
    copy = dict(state)
    for copy["cell"] in (1, 2):
        yield "jump", copy


@pytest.mark.parametrize(
    ("method", "broken", "message"),
    [
        ("successors", lambda state: None, r"pairs \(action, state\), not None"),
        ("successors", lambda state: [state], r"pairs \(action, state\), not {'cell': 0}"),
        ("successors", step_in_place, "changed a state in place for the action 'on'"),
        ("successors", reuse_one_copy, "changed a state in place for the action 'jump'"),
        ("atoms", lambda state: None, "a collection, not None"),
        ("atoms", lambda state: "at", "a collection, not 'at'"),
        ("atoms", lambda state: state, "a dict gives only its keys"),
        ("atoms", lambda state: [["at", 0]], "must be hashable"),
        ("goal_atoms", {("at", 3)}, "goal_atoms is a method, not a set"),
    ],
)
def test_a_broken_method_is_named(method, broken, message):
    corridor = Corridor()
    setattr(corridor, method, broken)
    with pytest.raises(siwr.InputError, match=message):
        siwr.solve(corridor)


def test_a_missing_method_is_named():
    corridor = Corridor()
    corridor.is_goal = None
    with pytest.raises(siwr.UsageError, match=r"has no is_goal\(\)"):
        siwr.solve(corridor)


@pytest.mark.parametrize(
    ("feature", "late_atoms", "message"),
    [
        (count(concept("p", 1)), [("p", 1)], "position 1 of 'p', but an atom of it has 1 argument"),
        (holds("p"), [("p", 1, 2)], r"holds\(p\), but an atom of it has 2 arguments"),
        (count(goal(concept("p"))), [], r"no goal_atoms\(\)"),
        (count(nominal("1")), [("p", 1), ("p", "1")], "object '1' could mean '1' or 1"),
        (count(concept("p")), [("p", 1), ("P", 1)], "predicate 'p' could mean 'P' or 'p'"),
    ],
)
def test_a_sketch_that_does_not_fit_the_atoms(feature, late_atoms, message):
    with pytest.raises(siwr.InputError, match=message):
        siwr.solve(Script([["start"], late_atoms, []]), siwr.Sketch({"f": feature}))
