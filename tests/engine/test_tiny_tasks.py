"""Thousands of tiny tasks, from lowering to plan, against brute force."""

import random
from collections import Counter

import pytest

import siwr
from siwr._engine.limits import Limits
from siwr._engine.lowering.task import TaskModel
from support.budget import seeds
from support.cases import case_task
from support.guided_sketches import changing_features, guided_sketch
from support.plain_search import PlainSearch
from support.random_tasks import to_pddl
from support.shortcuts import run_core
from support.tiny_tasks import COMBINATIONS, CONSTRUCTS, tiny_task

FIXED = [siwr.load_sketch("none"), siwr.load_sketch("goal-count")]


@pytest.mark.parametrize("combination", range(COMBINATIONS))
def test_the_search_finds_what_brute_force_finds(combination):
    taken = Counter()
    for number in seeds(64):
        seed = number * COMBINATIONS + combination
        rng, plain = random.Random(seed), tiny_task(seed)
        guided = guided_sketch(plain, changing_features(plain, [], rng), rng, rng.randint(1, 2))
        for sketch in (*FIXED, guided):
            width, skips = rng.choice([1, 1, 2]), rng.random() < 0.9
            run = run_core(plain.task, sketch, width, skips)
            expected = PlainSearch(plain, sketch).serialize(width)
            status = expected.status
            if run.subproblems is None or (status == "stuck" and not plain.is_solvable()):
                status = "stuck" if plain.is_solvable() else "unsolvable"
            elif status == "cycle" and run.status == "unsolvable" and not plain.is_solvable():
                status = "unsolvable"  # the relaxation shows it for some tasks
            is_right = run.status == status and run.subproblems in (None, expected.subproblems)
            assert is_right, "\n".join([*to_pddl(plain.task), str(sketch), str(run), str(expected)])
            taken += run.shortcuts
            assert skips or set(+run.shortcuts) <= {"HiddenParameter"}
    assert taken["UnmovedFeatures"]
    if not combination >> CONSTRUCTS.index("axioms") & 1:
        assert min(taken["OldActions"], taken["IdleSchema"], taken["HiddenParameter"]) > 0


@pytest.mark.parametrize("name", ["effect-variable-doubled", "effect-variable-stuck"])
@pytest.mark.parametrize("sketch", ["none", "goal-count"])
def test_an_effect_does_not_take_the_type_of_a_variable_in_the_precondition(name, sketch):
    assert siwr.solve(case_task(name), sketch).plan == ["(light-all)"]


def test_lowering_gives_no_two_variables_of_an_action_one_number():
    [schema] = TaskModel(case_task("effect-variable-stuck"), Limits(None, None)).lower()["schemas"]
    _, (_, [(_, in_precondition, _)]), effects = schema
    numbers = [*in_precondition, *(number for effect in effects for number in effect[0])]
    assert sorted(numbers) == [0, 1, 2]


def test_a_wide_search_does_work_in_step_with_its_states():
    result = siwr.solve(case_task("wide-novelty"), "none", time_limit=60)
    assert (len(result.plan), result.statistics.max_width) == (10, 9)
