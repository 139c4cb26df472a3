"""The joins give the actions and states that grounding everything gives."""

from hypothesis import given, note
from hypothesis import strategies as st

import siwr
from siwr._engine.views import walk
from support.budget import examples
from support.plain_search import PlainSearch, PlainTask
from support.random_tasks import LEVELS, random_task, tasks, to_pddl

GOAL_COUNT = siwr.load_sketch("goal-count")


@examples(80)
@given(tasks(), st.randoms(use_true_random=True))
def test_walks_meet_the_plain_actions_states_and_goal_counts(task, rng):
    note("\n".join(to_pddl(task)))
    plain = PlainTask(task)
    search = PlainSearch(plain, GOAL_COUNT)
    for _ in range(4):
        choices = [rng.randrange(1000) for _ in range(12)]
        views = walk(task, GOAL_COUNT, choices)
        state = plain.initial_state
        for view, choice in zip(views, choices, strict=False):
            successors = plain.successors(state)
            assert view.atoms == state
            assert view.actions == [action for action, _ in successors]
            assert view.values == search.values(state)
            assert (view.values["goals_left"] == 0) == plain.is_goal(state)
            if successors:
                state = successors[choice % len(successors)][1]
        assert len(views) == len(choices) + 1 or not plain.successors(state)


@examples(20)
@given(tasks())
def test_a_task_read_from_its_text_has_the_same_plan(task):
    read = siwr.load_task(*to_pddl(task))
    assert siwr.solve(read, "none").plan == siwr.solve(task, "none").plan


def test_the_random_tasks_need_long_plans_and_every_width():
    results = [
        siwr.solve(random_task(seed, level), "none") for seed in range(6) for level in LEVELS
    ]
    assert {result.statistics.max_width for result in results} >= {1, 2, 3}
    assert sum(len(result.plan or ()) >= 4 for result in results) >= len(results) // 3
