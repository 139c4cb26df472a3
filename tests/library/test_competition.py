"""The picked sketch solves the competitions' tasks by itself, in every encoding."""

import pytest

import siwr

FOLDERS = {
    "blocksworld": ["*/blocksworld", "*/blocks", "../dlplan/learned/blocks_4_clear"],
    "delivery": ["../dlplan/learned/delivery"],
    "ferry": ["*/ferry"],
    "gripper": ["*/gripper", "../dlplan/learned/gripper"],
    "logistics": ["*/logistics*"],
    "miconic": ["*/miconic", "../dlplan/learned/miconic"],
    "rovers": ["*/rovers"],
    "satellite": ["*/satellite"],
    "spanner": ["*/spanner", "../dlplan/learned/spanner"],
    "transport": ["*/transport*"],
    "visitall": ["*/visitall*"],
}


@pytest.mark.parametrize("name", FOLDERS)
def test_the_first_and_last_task_of_each_set(benchmarks, name):
    folders = [folder for pattern in FOLDERS[name] for folder in benchmarks.glob(pattern)]
    assert folders
    for folder in folders:
        problems = sorted(set(folder.glob("*.pddl")) - {folder / "domain.pddl"})
        for problem in dict.fromkeys([problems[0], problems[-1]]):
            task = siwr.load_task(folder / "domain.pddl", problem)
            result = siwr.solve(task, max_width=1)
            assert result, (problem, result.reason)
            assert (result.sketch.name, list(result.notes)) == (name, []), problem
            assert siwr.validate(task, result.plan), problem
