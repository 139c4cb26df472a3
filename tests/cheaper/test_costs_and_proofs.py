"""Plans get cheaper, and `optimal` is never wrongly true."""

import heapq
import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import count

import pytest

import siwr
from cheaper.tasks import letters, roads, tour
from siwr._model.task import Atom
from support.budget import seeds
from support.docs import ROOT
from support.processes import PATIENCE
from support.random_tasks import to_pddl
from support.tiny_tasks import COMBINATIONS, tiny_task

COSTS = [0, 0, 1, 1, 2, 7, 0.1, 0.2, 0.3, 1e-17, 1.4142135623730951, 1e12]


def with_costs(task, rng):
    """Each action costs a number, and most also a function of their first parameter."""
    tolls = {(name,): rng.choice(COSTS) for name in task.objects}
    actions = tuple(
        replace(a, costs=(rng.choice(COSTS), *(Atom("toll", (v.name,)) for v in a.parameters[:1])))
        for a in task.domain.actions
    )
    domain = replace(task.domain, actions=actions, functions={"toll": 1})
    return replace(task, domain=domain, function_values={"toll": tolls}, has_costs=True)


def exact_cost(task, step):
    name, *arguments = step.strip("()").split()
    constant = next(action.costs[0] for action in task.domain.actions if action.name == name)
    tolls = [task.function_values["toll"][first,] for first in arguments[:1]]
    return sum(Fraction(repr(cost)) for cost in [constant, *tolls])


def least_cost(plain, task):
    """By Dijkstra's algorithm. None if there is no plan."""
    order, done = count(), set()
    queue = [(0, next(order), plain.initial_state)]
    while queue:
        cost, _, state = heapq.heappop(queue)
        if plain.is_goal(state):
            return cost
        if state not in done:
            done.add(state)
            for step, successor in plain.successors(state):
                heapq.heappush(queue, (cost + exact_cost(task, step), next(order), successor))
    return None


@pytest.mark.parametrize("part", range(4))
def test_a_tiny_task_gets_its_cheapest_plan_unasked(part):
    seen = Counter()
    for seed in (4 * number + part for number in seeds(16 * COMBINATIONS)):
        plain = tiny_task(seed)
        task = with_costs(plain.task, random.Random(seed))
        result, least = siwr.solve(task), least_cost(plain, task)
        story = f"seed {seed}\n" + "\n".join(to_pddl(plain.task))
        assert bool(result) == (least is not None), story
        if result:
            assert siwr.validate(task, result.plan).cost == result.cost, story
            assert sum(exact_cost(task, step) for step in result.plan) == least, story
            assert result.optimal, story
            assert result.actions in ([], result.plan), story
            seen[len(result.cost_history) > 1] += 1
    assert min(seen[True], seen[False]) > 20


def test_the_cheap_road_replaces_the_short_one_and_no_subproblems_are_listed():
    result = siwr.solve(siwr.load_task(*roads()))
    assert (result.cost, result.optimal, result.subproblems) == (3, True, [])
    assert [cost for _, cost in result.cost_history] == [100, 3]
    assert result.to_dict()["optimal"] is True


def test_all_letters_go_in_one_van():
    result = siwr.solve(siwr.load_task(*letters(6)))
    assert (len(result.plan), result.optimal) == (8, True)


@pytest.mark.parametrize(
    "options",
    [
        {"sketch": "goal-count"},
        {"sketch": "goal-count", "search": "auto"},
        {"max_width": 2},
        {"search": "siw-r"},
        {"improve": 0},
    ],
)
def test_a_plan_that_was_asked_of_siw_r_stays_its_own(options):
    task = siwr.load_task(*roads())
    result = siwr.solve(task, **options)
    assert (result.cost, result.optimal, result.actions) == (100, False, result.plan)
    improved = siwr.solve(task, **options | {"improve": PATIENCE})
    assert (improved.cost, improved.optimal, improved.subproblems) == (3, True, [])


def test_so_does_that_of_a_picked_sketch():
    ferry = (ROOT / "examples" / "ferry" / name for name in ("domain.pddl", "problem.pddl"))
    result = siwr.solve(siwr.load_task(*ferry))
    assert (result.sketch.name, result.optimal, result.actions) == ("ferry", False, result.plan)


def test_shortening_keeps_the_subproblems():
    result = siwr.solve(siwr.load_task(*roads()), "goal-count", shorten=True)
    assert (result.cost, result.optimal, result.actions) == (3, True, ["(go a c)"])


def test_there_is_no_proof_where_the_costs_cannot_be_added_exactly():
    result = siwr.solve(siwr.load_task(*roads(direct=10**14, first=f"{1e-25:.25f}")))
    assert (result.plan, result.optimal) == (["(go a b)", "(go b c)"], False)


def test_the_default_effort_gives_the_same_plan_on_any_number_of_threads():
    task = siwr.load_task(*tour(25))
    alone, shared = (siwr.solve(task, threads=n, search="best-first") for n in (1, 4))
    assert (alone.plan, alone.optimal) == (shared.plan, False)
    assert len(alone.cost_history) > 1


@pytest.mark.parametrize("options", [{"improve": -1}, {"improve": "soon"}, {"on_plan": 3}])
def test_a_wrong_argument_is_refused(options):
    with pytest.raises(siwr.UsageError, match=r"time limit|on_plan"):
        siwr.solve(siwr.load_task(*roads()), **options)
