"""With all its shortcuts, the search finds exactly what the plain one finds."""

import math
import random

from hypothesis import event, given, note
from hypothesis import strategies as st

import siwr
from siwr import features
from siwr._sketch import Boolean, Change, Rule, Sketch
from support.budget import examples, seeds
from support.expressions import feature_expressions, sketches
from support.guided_sketches import changing_features, guided_sketch
from support.plain_search import PlainSearch, PlainTask
from support.random_tasks import LEVELS, large_task, tasks, to_pddl, vocabulary
from support.shortcuts import run_core

#: Axioms turn the shortcuts off, so most tasks are without them.
TASKS = tasks(LEVELS + LEVELS[:-1])
SEEDS = st.integers(0, 2**32)
#: The goal counter is a whole feature and never a part.
COUNTER = ("goal_count",)


def check_run(plain, sketch, max_width):
    result = siwr.solve(plain.task, sketch, max_width=max_width)
    expected = PlainSearch(plain, sketch).serialize(max_width)
    context = "\n".join([*to_pddl(plain.task), str(sketch), f"max_width={max_width}"])
    event(f"{result.status} after {min(len(result.subproblems), 2)} subproblems")
    if "no action can achieve" not in (result.reason or ""):
        found = [(each.rule, each.width, each.actions, each.after) for each in result.subproblems]
        assert found == expected.subproblems, context
    if not plain.is_solvable():
        # These tasks are small enough for the proof to succeed whenever it is tried.
        assert result.status == "unsolvable" or result.status == expected.status == "cycle", context
    else:
        assert result.status == expected.status, context
    if result.status == "solved":
        assert plain.is_goal(plain.after(result.plan)), context
    if result.status == "cycle":
        start = expected.states.index(expected.states[-1])
        assert f"where subproblem {start + 1} began" in result.reason, context
    if result.status == "stuck":
        assert ("is a dead end" in result.reason) != plain.is_solvable(expected.states[-1]), context
    return result


@examples(60)
@given(TASKS)
def test_iw_and_siw_at_every_width(task):
    plain = PlainTask(task)
    for name in ("none", "goal-count"):
        for max_width in range(4):
            check_run(plain, siwr.load_sketch(name), max_width)


@examples(60)
@given(st.data(), TASKS, SEEDS)
def test_sketches_whose_rules_can_be_followed(data, task, seed):
    rng, plain = random.Random(seed), PlainTask(task)
    drawn = data.draw(
        st.lists(feature_expressions(vocabulary(task), 2, COUNTER), min_size=8, max_size=8)
    )
    pool = changing_features(plain, drawn, rng)
    for size in (1, 1, 1, 2, 2, 2, 3, 4):
        check_run(plain, guided_sketch(plain, pool, rng, size), rng.choice([1, 1, 2, 2, 3]))


@examples(15)
@given(TASKS, SEEDS)
def test_more_features_than_there_are_bits_to_tell_them_apart(task, seed):
    rng, plain = random.Random(seed), PlainTask(task)
    pool = changing_features(plain, [], rng)
    core = guided_sketch(plain, pool, rng, size=3)
    idle = {f"idle{i}": rng.choice(pool) for i in range(rng.randint(29, 70))}
    named = [*core.features.items(), *idle.items()]
    rng.shuffle(named)
    free = [(name, Change.ANY) for name in idle]
    rules = [Rule(rule.name, rule.conditions, [*rule.effects, *free]) for rule in core.rules]
    check_run(plain, Sketch(dict(named), rules), 2)


def test_long_searches_run_in_the_ground_model():
    found_in_ground_model = 0
    for seed in seeds(12):
        rng, plain = random.Random(seed), PlainTask(large_task(seed, LEVELS[seed % 3]))
        pool = changing_features(plain, [], rng)
        guided = [guided_sketch(plain, pool, rng, size) for size in (2, 4, 6)]
        for sketch in [Sketch(), siwr.load_sketch("goal-count"), *guided]:
            for width in (2, 3):
                run = run_core(plain.task, sketch, width)
                if run.expanded > 2000 or run.status == "unsolvable":
                    break
                assert run.subproblems == PlainSearch(plain, sketch).serialize(width).subproblems
                is_wide = any(each[1] >= 2 for each in run.subproblems)
                found_in_ground_model += is_wide and run.shortcuts["GroundModel"] > 0
                if run.status != "stuck":
                    break
    assert found_in_ground_model >= 3


@examples(30)
@given(st.data(), TASKS, st.integers(0, 3))
def test_arbitrary_sketches(data, task, max_width):
    check_run(PlainTask(task), data.draw(sketches(vocabulary(task), 2, COUNTER)), max_width)


@examples(20)
@given(TASKS, SEEDS)
def test_a_python_feature_is_followed_like_its_expression(task, seed):
    rng, plain = random.Random(seed), PlainTask(task)
    sketch = guided_sketch(plain, changing_features(plain, [], rng), rng, size=2)
    search, first = PlainSearch(plain, sketch), sketch.features["f0"]
    wrap = features.boolean if isinstance(first, Boolean) else features.numerical
    named = {**sketch.features, "f0": wrap(lambda state: search.evaluate(first, state))}
    expected = check_run(plain, sketch, 2)
    result = siwr.solve(task, Sketch(named, sketch.rules), max_width=2)
    assert result.status == expected.status
    assert [(s.actions, s.after) for s in result.subproblems] == [
        (s.actions, s.after) for s in expected.subproblems
    ]


@examples(30)
@given(TASKS)
def test_iw_expands_at_most_one_node_for_each_tuple(task):
    plain = PlainTask(task)
    search = PlainSearch(plain, Sketch())
    states = [search.literals(state) for state in plain.distances()]
    changing = len(set.union(*states) - set.intersection(*states))
    # `solve` adds up IW(1), IW(2) and so on.
    allowed = 0
    for width in (1, 2, 3):
        allowed += 1 + sum(math.comb(changing, size) for size in range(1, width + 1))
        result = siwr.solve(task, "none", max_width=width)
        note(f"width {width}: {result.statistics}")
        assert result.statistics.expanded <= allowed


@examples(30)
@given(TASKS)
def test_iw_without_a_bound_decides_the_task(task):
    plain, result = PlainTask(task), siwr.solve(task, "none")
    assert result.status == ("solved" if plain.is_solvable() else "unsolvable")
    assert not result or plain.is_goal(plain.after(result.plan))


def test_moving_a_second_thing_can_be_novel_by_what_is_derived():
    domain = """(define (domain yard) (:requirements :adl :derived-predicates) (:constants yard)
        (:predicates (at ?thing ?place) (lot ?place) (occupied) (swept))
        (:derived (occupied) (exists (?thing) (at ?thing yard)))
        (:action move :parameters (?thing ?from ?to) :precondition (and (at ?thing ?from) (lot ?to))
          :effect (and (at ?thing ?to) (not (at ?thing ?from))))
        (:action sweep :precondition (not (occupied)) :effect (swept)))"""
    init = [("at", "van", "yard"), ("at", "bus", "yard"), ("lot", "street")]
    task = siwr.make_task(domain, ["van", "bus", "street"], init, [("swept",)])
    assert len(siwr.solve(task, "none", max_width=1).plan) == 3
