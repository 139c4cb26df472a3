"""Checks of many or large tasks, and what is left of a run after Ctrl-C."""

import _thread

import pytest

import siwr
from engine.hand_tasks import corridor, switches, trap

PRESS = "feature n = goal_count()\nrule: -> dec n"


def load(*tasks):
    return [siwr.load_task(*task) for task in tasks]


def written(folder, *tasks):
    (folder / "domain.pddl").write_text(tasks[0][0])
    for number, task in enumerate(tasks):
        (folder / f"p{number}.pddl").write_text(task[1])
    return folder / "domain.pddl", *(folder / f"p{n}.pddl" for n in range(len(tasks)))


def test_the_verdict_says_that_the_stated_width_was_exceeded():
    last = str(siwr.check("width 0\nfeature n = goal_count()\nrule: -> dec n", load(corridor())))
    assert "finds width 1 on 1 task, but the sketch states width 0" in last.splitlines()[-1]


def test_it_tells_each_task_that_it_begins_and_can_stop_at_the_first_failure():
    begun, tasks = [], load(corridor(), trap(), corridor())
    report = siwr.check("goal-count", tasks, fail_fast=True, on_task=lambda n, _: begun.append(n))
    assert (begun, len(report.tasks), report.holds) == ([1, 2], 2, False)
    assert "left out 1 task" in report.notes[-1]


def test_what_the_time_limit_left_out_is_said_once():
    text = str(siwr.check(PRESS, load(*[switches(40)] * 4), time_limit=0.2))
    assert text.count("which left 3 tasks undecided") == 1
    assert text.count("Task ") == 1


def test_sampled_runs_suit_large_tasks_and_prove_nothing():
    report = siwr.check(PRESS, load(switches(200)), samples=3)
    assert (report.failures, report.tasks[0].samples) == ((), 3)
    assert str(report).endswith("That is no proof.")
    assert siwr.check("goal-count", load(trap()), samples=3).failures[0].kind == "dead_end"


def test_after_ctrl_c_the_trace_and_the_report_have_what_was_finished(
    siwr_command, tmp_path, monkeypatch
):
    monkeypatch.setattr(
        "siwr._cli.progress.ProgressLine.on_progress",
        staticmethod(lambda _: _thread.interrupt_main()),
        raising=False,
    )
    sketch = "feature n = count(on[0])\nrule start: n = 0 -> inc n"
    flags = ["--sketch", sketch, "--max-width", 9, "--trace", "--report", tmp_path / "report.html"]
    run = siwr_command("solve", *written(tmp_path, switches(300)), *flags, "--time-limit", 60)
    assert (run.code, "(press s0)" in run.out) == (130, True)
    assert "(press s0)" in (tmp_path / "report.html").read_text()


def test_after_ctrl_c_a_check_has_the_tasks_that_were_finished(siwr_command, tmp_path, monkeypatch):
    def details(_, place, name):
        if place == "task 2/2":
            raise KeyboardInterrupt

    monkeypatch.setattr("siwr._cli.progress.ProgressLine.details", details)
    run = siwr_command("check", PRESS, *written(tmp_path, switches(2), switches(3)))
    assert run.code == 130
    assert "p0.pddl: width 0" in run.out
    assert "Interrupted, which left 1 task undecided" in run.out


@pytest.mark.parametrize("samples", [0, 1.5, "2"])
def test_a_bad_number_of_samples_is_refused(samples):
    with pytest.raises(siwr.UsageError, match="samples"):
        siwr.check(PRESS, load(switches(2)), samples=samples)
