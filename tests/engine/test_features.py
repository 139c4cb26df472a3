"""Features, updated along walks, have the values that the plain evaluator computes afresh."""

import random
from dataclasses import replace
from functools import cache

import pytest
from hypothesis import given, note
from hypothesis import strategies as st

import siwr
from siwr._engine.views import walk
from siwr._sketch import Concept, Role, Sketch
from siwr.features import count, empty, goal_count, infinite_if_empty, top
from support.budget import examples
from support.expressions import EVERY_OP, SMALL, expressions, feature_expressions
from support.plain_search import PlainSearch, PlainTask
from support.random_tasks import tasks, to_pddl, vocabulary

SEEDS = st.integers(0, 2**32)
#: It is a whole feature and never a part. The tests of successors check its value.
COUNTER = ("goal_count",)


@cache
def scripted_task(seed):
    """A task over `SMALL` whose actions flip a few arbitrary atoms of the fluent predicates."""
    rng = random.Random(seed)
    fluent = [name for name in SMALL.predicates if rng.random() < 0.7] or ["r"]

    def atoms(names, most):
        drawn = rng.choices(names, [1 + SMALL.predicates[n] ** 2 for n in names], k=most)
        return [
            f"({' '.join([name, *rng.choices(SMALL.objects, k=SMALL.predicates[name])])})"
            for name in drawn[: rng.randint(1, most)]
        ]

    def flip(atom):
        return f"(when {atom} (not {atom})) (when (not {atom}) {atom})"

    every = list(SMALL.predicates)
    initial = atoms(every, 25)
    present = [atom for atom in initial if atom[1:-1].split()[0] in fluent]
    scripts = [atoms(fluent, 4) for _ in range(6)] + [[atom] for atom in present[:5]]
    actions = [
        f"(:action flip{number} :effect (and {' '.join(map(flip, script))}))"
        for number, script in enumerate(scripts)
    ]
    constants = [f"{name} - {rng.choice(['kind', 'object'])}" for name in SMALL.objects]
    domain = f"""(define (domain scripted) (:types kind) (:constants {" ".join(constants)})
        (:predicates (flag) (p ?x) (q ?x) (r ?x ?y) (s ?x ?y) (t ?x ?y ?z)) {" ".join(actions)})"""
    problem = f"""(define (problem walk) (:domain scripted)
        (:init {" ".join(initial)}) (:goal (and {" ".join(atoms(every, 12))})))"""
    return siwr.load_task(domain, problem)


def check_walk(task, expressions, rng, steps=12):
    sets = {f"set{i}": e for i, e in enumerate(expressions) if isinstance(e, Concept | Role)}
    features = [e for e in expressions if not isinstance(e, Concept | Role)]
    features += [rng.choice([count, empty])(each) for each in sets.values()]
    # A set that is shown must be built in full, which a feature alone may avoid.
    shown = sets if rng.random() < 0.6 else {}
    sketch = Sketch({f"f{i}": feature for i, feature in enumerate(features)}, definitions=shown)
    note(str(sketch))
    search = PlainSearch(PlainTask(task), sketch)
    for view in walk(task, sketch, [rng.randrange(1000) for _ in range(steps)]):
        assert view.values == search.values(view.atoms)
        for name, expression in shown.items():
            members = search.evaluate(expression, view.atoms)
            expected = {(each,) if isinstance(each, str) else each for each in members}
            assert sorted(view.members[name]) == sorted(expected)


@pytest.mark.parametrize(("kind", "op"), [pair for pair in EVERY_OP if pair[1] not in COUNTER])
@examples(15)
@given(data=st.data(), seed=SEEDS)
def test_every_constructor(kind, op, data, seed):
    rng = random.Random(seed)
    expression = data.draw(expressions(kind, depth=2, without=COUNTER, op=op))
    check_walk(scripted_task(rng.randrange(40)), [expression], rng)


@examples(30)
@given(data=st.data(), task=tasks(), seed=SEEDS)
def test_features_that_share_parts_on_random_tasks(data, task, seed):
    note("\n".join(to_pddl(task)))
    features = st.lists(feature_expressions(vocabulary(task), 3, COUNTER), min_size=3, max_size=6)
    check_walk(task, data.draw(features), random.Random(seed))


@examples(12)
@given(st.lists(feature_expressions(SMALL, 2, COUNTER), min_size=2, max_size=2), SEEDS)
def test_objects_that_lie_across_machine_words(features, seed):
    rng = random.Random(seed)
    task = scripted_task(rng.randrange(40))
    a, b, c, d = task.objects
    objects = [a, *(f"idle{i}" for i in range(62)), b, c, d]
    task = replace(task, universe=objects, members={**task.members, "object": objects})
    check_walk(task, features, rng, steps=3)


def test_the_goal_counter_is_refused_as_a_part():
    sketch = Sketch({"f": infinite_if_empty(goal_count(), top)})
    with pytest.raises(siwr.InputError, match="whole features"):
        siwr.solve(scripted_task(0), sketch)
