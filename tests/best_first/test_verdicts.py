"""Every way to solve gives a valid plan exactly where brute force finds one."""

from collections import Counter

import pytest

import siwr
from engine.hand_tasks import trap
from simulators.toys import Corridor, WrappedTask
from support.budget import seeds
from support.cases import case_task
from support.random_tasks import to_pddl
from support.tiny_tasks import COMBINATIONS, tiny_task


@pytest.mark.parametrize("part", range(4))
def test_tiny_tasks(part):
    endings = Counter()
    for seed in (4 * number + part for number in seeds(8 * COMBINATIONS)):
        plain = tiny_task(seed)
        task, story = plain.task, "\n".join(to_pddl(plain.task))
        for options in ({}, {"search": "best-first"}):
            result = siwr.solve(task, **options)
            assert result.status == ("solved" if plain.is_solvable() else "unsolvable"), story
            assert not result or siwr.validate(task, result.plan).cost == result.cost, story
            endings[result.status] += 1
        if followed := siwr.solve(task, "goal-count"):
            shortened = siwr.solve(task, "goal-count", shorten=True)
            assert siwr.validate(task, shortened.plan).cost <= followed.cost, story
    assert min(endings["solved"], endings["unsolvable"]) > 10


@pytest.mark.parametrize(
    ("name", "length"),
    [("gives-up-on-two-steps", 2), ("gives-up-with-plan-in-hand", 4), ("wide-novelty", 10)],
)
def test_where_siw_gives_up(name, length):
    task = case_task(name)
    assert siwr.solve(task, search="siw-r").status == "stuck"
    result = siwr.solve(task)
    assert (result.search, len(result.plan)) == ("best-first", length)
    assert siwr.validate(task, result.plan)


def test_a_simulator_gets_the_fallback_too():
    result = siwr.solve(WrappedTask(siwr.load_task(*trap())))
    assert (result.search, result.plan) == ("best-first", ["(prepare)", "(finish)"])


def test_a_simulator_without_a_plan_is_proved_so():
    class Walled(Corridor):
        def is_goal(self, state):
            return False

    assert siwr.solve(Walled(), search="best-first").status == "unsolvable"
