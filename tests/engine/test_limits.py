"""Limits and interrupts end a run in every phase. No test here judges how soon."""

import _thread
import math
import threading

import pytest

import siwr
from engine.hand_tasks import ENDLESS, HUNGRY, corridor, pigeons, switches
from siwr._engine.job import Bounds, Job
from siwr._engine.limits import Limits
from support.processes import PATIENCE


@pytest.mark.parametrize("name", ENDLESS)
def test_time_limit(name):
    task_texts, sketch = ENDLESS[name]
    result = siwr.solve(siwr.load_task(*task_texts), sketch, time_limit=0.2, memory_limit=2048)
    assert (result.status, result.plan) == ("out_of_time", None)
    assert result.reason.startswith("Out of time")


@pytest.mark.parametrize("name", HUNGRY)
def test_memory_limit(name):
    task_texts, sketch = HUNGRY[name]
    result = siwr.solve(siwr.load_task(*task_texts), sketch, memory_limit=16, time_limit=PATIENCE)
    assert (result.status, result.plan) == ("out_of_memory", None)
    assert result.reason.startswith("Out of memory")


def test_python_running_out_of_memory_is_a_result_too(monkeypatch):
    monkeypatch.setattr("siwr._engine.lowering.task.TaskModel.lower", lambda _: bytearray(2**62))
    result = siwr.solve(siwr.load_task(*corridor()))
    assert (result.status, result.plan) == ("out_of_memory", None)


@pytest.mark.parametrize("make", [corridor, switches], ids=["facts", "goals"])
def test_the_time_limit_holds_while_a_task_is_lowered(make):
    result = siwr.solve(siwr.load_task(*make(30_000)), "none", time_limit=0)
    assert (result.status, result.reason) == (
        "out_of_time",
        "Out of time while preparing the task.",
    )


def test_a_stopped_run_keeps_its_subproblems_and_statistics():
    sketch = "feature lit = count(on[0])\nrule start: lit = 0 -> inc lit"
    result = siwr.solve(siwr.load_task(*switches(300)), sketch, max_width=9, memory_limit=8)
    assert result.status == "out_of_memory"
    assert [each.actions for each in result.subproblems] == [["(press s0)"]]
    assert result.statistics.generated >= result.statistics.expanded > 300


@pytest.mark.parametrize(
    ("limits", "status"),
    [
        ({"time_limit": 0}, "out_of_time"),
        ({"memory_limit": 0}, "out_of_memory"),
        ({"time_limit": math.inf, "memory_limit": math.inf}, "solved"),
        ({"time_limit": 1e300, "memory_limit": 10**400}, "solved"),
        ({"time_limit": 9e18, "memory_limit": 9e18}, "solved"),
    ],
)
def test_extreme_limits(limits, status):
    assert siwr.solve(siwr.load_task(*corridor(3000)), **limits).status == status


@pytest.mark.parametrize("name", ["wide search", "join without an answer", "goal formula"])
def test_an_interrupt_is_raised_and_the_next_run_is_unharmed(name):
    task_texts, sketch = ENDLESS[name]
    task = siwr.load_task(*task_texts)
    # The other thread can only send it if the search has let go of the GIL.
    timer = threading.Timer(0.3, _thread.interrupt_main)
    timer.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            siwr.solve(task, sketch, time_limit=PATIENCE)
    finally:
        timer.cancel()
    assert siwr.solve(siwr.load_task(*corridor()))


def test_progress_is_reported_and_its_exception_ends_the_run():
    reports = []

    def on_progress(progress):
        reports.append(progress)
        if len(reports) == 3:
            raise LookupError("enough")

    task = siwr.load_task(*switches(300))
    with pytest.raises(LookupError, match="enough"):
        siwr.solve(task, "none", on_progress=on_progress, time_limit=PATIENCE)
    assert len(reports) == 3
    assert reports[0].seconds < reports[2].seconds
    assert reports[0].generated <= reports[2].generated


def test_successors_that_are_only_tested_count_as_work():
    sketch = "feature both = holds(in(p0, h0)) and holds(in(p1, h0))\nrule: not both -> both"
    task, limits = siwr.load_task(*pigeons(30)), Limits(None, None)
    effort = Job(task, siwr.parse_sketch(sketch), limits, work_limit=20_000_000).siw_r(
        Bounds(0, 2)
    )[1]
    assert effort["shortcuts"]["GroundModel"]
    assert effort["generated"] < 2 * effort["work"]
