"""The checker against the definitions, on random tasks of no particular domain."""

import math
from pathlib import Path

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import siwr
from support import expressions, plain_width, random_tasks
from support.budget import examples
from support.plain_features import satisfies
from support.plain_search import PlainSearch, PlainTask
from support.width_properties import load

#: Brute force stops here. Of a greater width it confirms that it is greater, and the chain.
LARGEST_TUPLE = 3


def literal(text):
    return tuple(text.replace("(", " ").replace(")", " ").split())


def assert_agrees(sketch, task):
    report = siwr.check(sketch, task)
    search = PlainSearch(PlainTask(task), siwr.load_sketch(sketch))
    graph = plain_width.reachable_subgoals(search)
    found = {search.plain.after(each.actions): each for each in report.tasks[0].subproblems}
    assert found.keys() == graph.keys()
    for state, subproblem in found.items():
        assert subproblem.values == search.values(state)
        capped = subproblem.width and min(subproblem.width, LARGEST_TUPLE + 1)
        assert capped == plain_width.width(search, state, LARGEST_TUPLE)
        if subproblem.width not in (None, 0, math.inf):
            chain = [set(map(literal, each)) for each in subproblem.chain]
            assert plain_width.is_admissible(search, state, chain)
            assert max(map(len, chain)) == subproblem.width
    failures = {failure.kind: failure for failure in report.failures}
    has_plan = search.plain.is_solvable()
    assert ("unsolvable" in failures) == (not has_plan)
    assert ("cycle" in failures) == (has_plan and plain_width.has_cycle(graph))
    assert ("dead_end" in failures) == (has_plan and not all(graph.values()))
    assert ("goal_separation" in failures) == confuses_goals(search, graph)
    for failure in report.failures:
        assert_witnessed(failure, search)
    return report


def confuses_goals(search, graph):
    valuations = {True: set(), False: set()}
    for start in graph:
        for state in set().union(*plain_width.layers_to_subgoals(search, start)[0]):
            valuations[search.plain.is_goal(state)].add(truths(search.values(state)))
    return bool(search.sketch.features and valuations[True] & valuations[False])


def truths(values):
    return tuple(value > 0 for value in values.values())


def assert_witnessed(failure, search):
    plain = search.plain
    rules = {rule.name: rule for rule in search.sketch.rules}
    for witness in failure.witnesses:
        assert search.values(plain.after(witness.actions)) == witness.values
        before = search.values(plain.initial_state)
        for leg in witness.legs:
            assert leg.rule is None or satisfies(rules[leg.rule], before, leg.values)
            before = leg.values
    ways = [witness.actions for witness in failure.witnesses]
    match failure.kind:
        case "unsolvable":
            assert not plain.is_solvable()
        case "dead_end":
            assert plain.is_solvable(plain.after(ways[0][: failure.step]))
            assert not plain.is_solvable(plain.after(ways[0][: failure.step + 1]))
        case "cycle":
            assert failure.step < len(ways[0])
            assert plain.after(ways[0][: failure.step]) == plain.after(ways[0])
        case "goal_separation":
            assert [plain.is_goal(plain.after(way)) for way in ways] == [True, False]
            assert len({truths(witness.values) for witness in failure.witnesses}) == 1


@examples(60)
@given(task=random_tasks.tasks(), data=st.data())
def test_any_sketch_is_checked_as_the_definitions_say(task, data):
    # A task takes far longer to make than to check, so each serves several sketches.
    vocabulary = random_tasks.vocabulary(task)
    sketches = expressions.sketches(vocabulary, depth=1, without=["goal_count"])
    for sketch in ("none", "goal-count", data.draw(sketches), data.draw(sketches)):
        assert_agrees(sketch, task)


@pytest.mark.parametrize(
    "name",
    [
        "driverlog-stranded-driver",
        "floortile-one-column",
        "grid-opener-at-home",
        "grid-shared-target",
        "schedule-one-hole",
        "tpp-two-trucks",
    ],
)
def test_brute_force_confirms_a_counterexample_to_a_theorem(name):
    domain = name.partition("-")[0]
    assert_agrees(domain, load(domain, Path(__file__).parent / f"counterexamples/{name}.pddl"))


@examples(40)
@given(task=random_tasks.tasks())
def test_iw_at_the_exact_width_returns_a_shortest_plan(task):
    width = siwr.check("none", task).width
    plain = PlainTask(task)
    assume(width not in (None, math.inf) and not plain.is_goal(plain.initial_state))
    shortest = min(depth for state, depth in plain.distances().items() if plain.is_goal(state))
    result = siwr.solve(task, "none", min_width=width, max_width=width)
    assert siwr.validate(task, result.plan)
    assert len(result.plan) == shortest
