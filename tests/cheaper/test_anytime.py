"""Each better plan is handed out as it is found, and no way of ending the run loses it."""

import math
import signal
import subprocess
import time

import pytest

import siwr
from cheaper.tasks import roads, tour
from support.processes import PATIENCE, SIWR, only_linux


@pytest.fixture
def paths(tmp_path):
    def write(texts):
        for name, text in zip(("domain.pddl", "problem.pddl"), texts, strict=True):
            (tmp_path / name).write_text(text)
        return tmp_path / "domain.pddl", tmp_path / "problem.pddl"

    return write


@pytest.mark.parametrize("threads", [1, 6])
def test_the_plans_get_cheaper_and_the_last_is_the_result(threads):
    task, plans, progress = siwr.load_task(*tour()), [], []
    result = siwr.solve(
        task, improve=2, threads=threads, on_plan=plans.append, on_progress=progress.append
    )
    costs = [siwr.validate(task, each.plan).cost for each in plans]
    assert costs == [each.cost for each in plans] == sorted(set(costs), reverse=True)
    assert (result.plan, result.optimal) == (plans[-1].plan, False)
    assert result.cost < costs[0] / 2
    assert progress[-1].cost < costs[0]
    assert set(costs) <= {cost for _, cost in result.cost_history}


def test_the_time_limit_ends_it_too():
    result = siwr.solve(siwr.load_task(*tour()), improve=math.inf, time_limit=2)
    assert (result.status, result.optimal) == ("solved", False)


def test_ctrl_c_leaves_the_best_plan():
    def interrupt(result):
        if result.cost_history[1:]:
            raise KeyboardInterrupt

    task = siwr.load_task(*tour())
    with pytest.raises(KeyboardInterrupt) as caught:
        siwr.solve(task, improve=PATIENCE, on_plan=interrupt)
    result = caught.value.result
    assert siwr.validate(task, result.plan).cost == result.cost < result.cost_history[0][1]


@only_linux
@pytest.mark.parametrize(("name", "code"), [("SIGTERM", 0), ("SIGKILL", -9)])
@pytest.mark.parametrize("flag", ["--plan-file", "--plan-dir"])
def test_the_plan_file_is_whole_and_falls_in_cost_while_it_runs(paths, tmp_path, flag, name, code):
    files, plan = paths(tour()), tmp_path / "problem.plan"
    target = plan if flag == "--plan-file" else tmp_path
    task, costs = siwr.load_task(*files), set()
    command = [*SIWR, "solve", *files, "--improve", str(PATIENCE), flag, target]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as run:
        while len(costs) < 2 and run.poll() is None:
            time.sleep(0.005)
            costs.update([siwr.validate(task, plan).cost] if plan.exists() else [])
        run.send_signal(getattr(signal, name))
        assert run.wait(PATIENCE / 2) == code
    assert siwr.validate(task, plan).cost <= min(costs) < max(costs)


def test_the_command_says_when_it_has_a_proof_and_plots_the_cost(siwr_command, paths, tmp_path):
    files, report = paths(roads()), tmp_path / "report.html"
    run = siwr_command("solve", *files, "--improve", PATIENCE, "--report", report, "--trace")
    assert "Plan cost: 3\nIt is proved that no plan is cheaper." in run.out
    assert "from 100 to 3, which is proved" in report.read_text()
    assert siwr_command("solve", *files, "--improve", 0, "--json").json["optimal"] is False
    many = siwr_command("solve", *files, files[1], "--search", "siw-r", "--improve", 9, "--json")
    assert many.out.count('"cost": 3, "optimal": true') == 2


def unified(files):
    shortcuts = pytest.importorskip("unified_planning.shortcuts")
    from unified_planning.io import PDDLReader

    pytest.importorskip("siwr.unified_planning").register()
    return shortcuts, PDDLReader().parse_problem(*map(str, files))


def test_the_anytime_planner_ends_with_its_proof(paths):
    up, problem = unified(paths(roads()))
    with up.AnytimePlanner(name="siwr") as planner:
        answers = [(r.status.name, len(r.plan.actions)) for r in planner.get_solutions(problem)]
    assert answers == [("INTERMEDIATE", 1), ("INTERMEDIATE", 2), ("SOLVED_OPTIMALLY", 2)]
    for params, status in ({}, "SOLVED_SATISFICING"), ({"improve": "9"}, "SOLVED_OPTIMALLY"):
        with up.OneshotPlanner(name="siwr", params=params) as planner:
            result = planner.solve(problem)
        assert (result.status.name, len(result.plan.actions)) == (status, 2)


def test_the_anytime_planner_stops_when_its_caller_has_enough(paths):
    up, problem = unified(paths(tour(30)))
    with up.AnytimePlanner(name="siwr") as planner:
        answers = planner.get_solutions(problem)
        assert [next(answers).status.name for _ in range(2)] == ["INTERMEDIATE"] * 2
        answers.close()
