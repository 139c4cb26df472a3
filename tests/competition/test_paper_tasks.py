"""The 305 competition tasks of the paper's seven domains."""

import pytest

import siwr
from competition.sets import PAPER_SETS, tasks_in
from support.domains import PREFERRED


@pytest.mark.parametrize("folder", PAPER_SETS)
@pytest.mark.parametrize("named", [True, False], ids=["named", "picked"])
def test_every_task_is_solved_within_the_width_of_its_theorem(benchmarks, folder, named):
    name, width, count = PAPER_SETS[folder]
    sketch = name if named else PREFERRED.get(name, name)
    tasks = tasks_in(benchmarks / "ipc" / folder)
    assert len(tasks) == count
    for task in tasks:
        result = siwr.solve(task, name if named else None, time_limit=120)
        assert (result.status, result.sketch.name) == ("solved", sketch), task
        assert result.statistics.max_width <= width, task
        validation = siwr.validate(task, result.plan)
        assert (validation.valid, validation.cost) == (True, result.cost), task


@pytest.mark.parametrize("folder", ["barman-sat11-strips", "floortile-sat11-strips"])
def test_siw_gets_stuck_where_the_paper_says(benchmarks, folder):
    for task in tasks_in(benchmarks / "ipc" / folder, slice(2)):
        result = siwr.solve(task, "goal-count", max_width=2, time_limit=120)
        assert (result.status, result.applicable_rules) == ("stuck", ["achieve"])
        assert "goals_left = " in result.reason
        assert "Try a sketch" in result.reason
