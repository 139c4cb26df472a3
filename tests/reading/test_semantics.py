"""The indexed simulation against the textbook definitions, on random tasks."""

from itertools import pairwise, product

from hypothesis import given
from hypothesis import strategies as st

from siwr._model.task import And, Atom, Exists, Not, Or
from siwr._pddl import load_task
from siwr._validate.semantics import Simulation, initial_state
from support.budget import examples
from support.steps import applicable_steps

BASIC = {"flag": 0, "mark": 1, "link": 2}
DERIVED = {"low": 2, "high": 1}
OBJECTS = ["a", "b", "c"]
variable = st.sampled_from(["?x", "?y", "?z"])
kind = st.sampled_from(["object", "object", "left", "none", "(either left right)"])


def atom(draw, arities, scope):
    name = draw(st.sampled_from(list(arities)))
    terms = [draw(st.sampled_from([*scope, "a"])) for _ in range(arities[name])]
    return f"({name} {' '.join(terms)})"


def formula(draw, scope, anywhere, positive, depth=3):
    """Atoms of `positive` occur only outside negations, which keeps the axioms stratified."""
    shapes = ["atom", "and", "or", "not", "imply", "exists", "forall"]
    shape = draw(st.sampled_from(shapes)) if depth else "atom"
    if shape == "atom":
        return atom(draw, {**positive, **anywhere, "=": 2}, scope)
    if shape in ("exists", "forall"):
        name = draw(variable)
        body = formula(draw, [name, *scope], anywhere, positive, depth - 1)
        return f"({shape} ({name} - {draw(kind)}) {body})"
    allowed = {"not": [{}], "imply": [{}, positive]}.get(shape, [positive, positive])
    return f"({shape} {' '.join(formula(draw, scope, anywhere, p, depth - 1) for p in allowed)})"


def effect(draw, scope, depth=3):
    shape = draw(st.sampled_from(["and", "forall", "when", "add"])) if depth else "add"
    if shape == "and":
        return f"(and {effect(draw, scope, depth - 1)} {effect(draw, scope, depth - 1)})"
    if shape == "forall":
        name = draw(variable)
        return f"(forall ({name} - {draw(kind)}) {effect(draw, [name, *scope], depth - 1)})"
    if shape == "when":
        return f"(when {formula(draw, scope, BASIC, DERIVED, 1)} {effect(draw, scope, depth - 1)})"
    return draw(st.sampled_from(["{}", "(not {})"])).format(atom(draw, BASIC, scope))


@st.composite
def tasks(draw):
    both = ["?x", "?y"]
    domain = f"""(define (domain random) (:types left right none) (:constants a - left)
        (:predicates (flag) (mark ?x) (link ?x ?y) (low ?x ?y) (high ?x))
        (:derived (high ?x) {formula(draw, ["?x"], {"low": 2, **BASIC}, {"high": 1})})
        (:derived (low ?x ?y - {draw(kind)}) {formula(draw, both, BASIC, {"low": 2})})
        (:derived (low ?x ?y) {formula(draw, both, BASIC, {}, 1)})
        (:action act :parameters (?x ?y - {draw(kind)})
          :precondition {formula(draw, both, BASIC | DERIVED, {})} :effect {effect(draw, both)})
        (:action stir :parameters (?x ?y) :effect {effect(draw, both)}))"""
    facts = [
        f"({name} {' '.join(arguments)})"
        for name, arity in BASIC.items()
        for arguments in product(OBJECTS, repeat=arity)
        if draw(st.booleans())
    ]
    problem = f"(define (problem p) (:objects b - right c) (:init {' '.join(facts)}) (:goal ()))"
    return load_task(domain, problem)


def bindings(task, variables, outer):
    ranges = [sorted({name for t in v.types for name in task.members[t]}) for v in variables]
    names = [variable.name for variable in variables]
    return [outer | dict(zip(names, values, strict=True)) for values in product(*ranges)]


def ground(atom, binding):
    return (atom.predicate, *(binding.get(term, term) for term in atom.terms))


def holds(task, state, formula, binding):
    if isinstance(formula, Atom):
        fact = ground(formula, binding)
        return fact[1] == fact[2] if fact[0] == "=" else fact in state
    if isinstance(formula, Not):
        return not holds(task, state, formula.operand, binding)
    combine = any if isinstance(formula, Or | Exists) else all
    if isinstance(formula, And | Or):
        return combine(holds(task, state, operand, binding) for operand in formula.operands)
    inner = bindings(task, formula.variables, binding)
    return combine(holds(task, state, formula.body, each) for each in inner)


def closure(task, basic):
    state = set(basic)
    for stratum in task.domain.strata:
        size = None
        while size != len(state):
            size = len(state)
            state |= {
                (axiom.predicate, *binding.values())
                for axiom in stratum
                for binding in bindings(task, axiom.parameters, {})
                if holds(task, state, axiom.body, binding)
            }
    return state


@examples(100)
@given(task=tasks(), data=st.data())
def test_random_walks(task, data):
    simulation, basic = Simulation(task), initial_state(task)
    for _ in range(5):
        state = closure(task, basic)
        options = {
            (action.name, *binding.values()): (action, binding)
            for action in task.domain.actions
            for binding in bindings(task, action.parameters, {})
            if holds(task, state, action.precondition, binding)
        }
        if data.draw(st.booleans()):  # looking updates the axioms, which must not be needed
            assert simulation.state == state
            assert applicable_steps(simulation) == list(options)
        step = data.draw(st.tuples(*map(st.sampled_from, [["act", "stir"], OBJECTS, OBJECTS])))
        assert (simulation.apply(step) is not None) == (step in options)
        if step in options:
            action, outer = options[step]
            fired = [
                (effect, binding)
                for effect in action.effects
                for binding in bindings(task, effect.variables, outer)
                if holds(task, state, effect.condition, binding)
            ]
            basic -= {ground(atom, binding) for e, binding in fired for atom in e.deletes}
            basic |= {ground(atom, binding) for e, binding in fired for atom in e.adds}
    assert simulation.state == closure(task, basic)


def test_a_recursive_axiom_follows_the_state():
    nodes = [f"n{index}" for index in range(2000)]
    links = " ".join(f"(link {a} {b})" for a, b in pairwise(nodes))
    task = load_task(
        """(define (domain grid) (:predicates (link ?x ?y) (source ?x) (lit ?x))
        (:derived (lit ?x) (or (source ?x) (exists (?y) (and (lit ?y) (link ?y ?x)))))
        (:action cut :parameters (?x ?y) :effect (not (link ?x ?y))))""",
        f"(define (problem p) (:objects {' '.join(nodes)}) (:init (source n0) {links}) (:goal ()))",
    )
    simulation = Simulation(task)
    assert simulation.holds(Atom("lit", ("n1999",)))
    simulation.apply(("cut", "n2", "n3"))
    assert {fact[1] for fact in simulation.state if fact[0] == "lit"} == {"n0", "n1", "n2"}
