"""The picked sketch solves the competitions' tasks by itself, in every encoding."""

import pytest

import siwr

FOLDERS = {
    "blocksworld": ["*/blocksworld", "*/blocks", "../dlplan/learned/blocks_4_clear"],
    "blocksworld-armless": ["../dlplan/*/blocks_3"],
    "data-network": ["*/data-network*"],
    "depots": ["*/depot*"],
    "elevators": ["*/elevators*"],
    "ged": ["*/ged*"],
    "hiking": ["*/hiking*"],
    "miconic-adl": ["*/miconic-simpleadl"],
    "openstacks": ["*/openstacks", "*/openstacks-*[0-9]-*"],
    "parking": ["*/parking*"],
    "scanalyzer": ["*/scanalyzer*"],
    "storage": ["*/storage"],
    "woodworking": ["*/woodworking*"],
    "zenotravel": ["*/zenotravel"],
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
        problems = sorted(file for file in folder.glob("*.pddl") if "domain" not in file.name)
        for problem in dict.fromkeys([problems[0], problems[-1]]):
            own = folder / f"{problem.stem}-domain.pddl"
            task = siwr.load_task(own if own.exists() else folder / "domain.pddl", problem)
            result = siwr.solve(task, max_width=2 if name == "data-network" else 1)
            assert result, (problem, result.reason)
            assert (result.sketch.name, list(result.notes)) == (name, []), problem
            assert siwr.validate(task, result.plan), problem
