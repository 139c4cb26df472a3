import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest


def is_running(pid):
    return Path(f"/proc/{pid}").exists()


def test_each_outcome_gets_its_status(harness):
    planners = [
        ("solved", "plan()"),
        ("invalid", "plan('(switch a)')"),
        ("invalid", "plan('(switch a)\\n(switch a)\\n(switch b)')"),
        ("invalid", "plan('(fly a')"),
        ("unsolved", "plan('')"),
        ("unsolved", "sys.exit(12)"),
        ("memory", "hoard = b'x' * (600 << 20); plan()"),
        ("memory", "sys.exit(22)"),
        ("error", "sys.exit('no licence')"),
    ]
    options = [w for i, (_, code) in enumerate(planners) for w in harness.planner(f"p{i}", code)]
    result = harness.run(*options, "--memory-limit", 300)
    rows = harness.rows()
    assert [row["status"] for row in rows] == [status for status, _ in planners]
    assert [row["length"] for row in rows] == ["2"] + [""] * 8
    assert rows[-1]["note"] == "no licence"
    assert result.returncode == 1


def test_siwr_reports_its_statistics(harness):
    assert harness.run("--planners", "siwr", "siw").returncode == 0
    for row in harness.rows():
        assert (row["status"], row["length"], row["sketch"]) == ("solved", "2", "goal-count")
        assert all(row[c] for c in ("search_seconds", "expanded", "generated", "max_width"))
        assert (row["average_width"], row["paper_width"]) == ("0", "1")


@pytest.mark.parametrize(("code", "status"), [(0, "solved"), (1, "invalid")])
def test_the_outside_validator_sees_the_plan_and_has_a_say(harness, code, status):
    source = f"sys.exit({code} if 'SWITCH' in open(sys.argv[1]).read() else {1 - code})"
    harness.run(*harness.planner("good", "plan()"), "--validator", harness.template("val", source))
    assert harness.rows()[0]["status"] == status


def test_a_plan_for_an_unreadable_task_is_not_counted(harness):
    (harness.suite / "lamps-one" / "p1.pddl").write_text("(define")
    harness.run(*harness.planner("good", "plan()"))
    assert harness.rows()[0]["status"] == "unchecked"


def test_the_time_limit_ends_and_counts_the_whole_group(harness):
    child = "import os, time; hoard = b'x' * (80 << 20); print(os.getpid()); time.sleep(100)"
    source = f"plan(); subprocess.run([sys.executable, '-Suc', {child!r}])"
    kept = harness.folder / "kept"
    harness.run(*harness.planner("driver", source), "--time-limit", 3, "--keep", kept)
    [row] = harness.rows()
    assert row["status"] == "timeout"
    assert float(row["peak_mib"]) > 80
    assert not is_running(int((kept / "driver/lamps-one/p1.pddl/planner.log").read_text()))


def test_peak_memory_is_not_inherited_from_a_large_harness(harness):
    large = "import runpy; x = b'x' * (200 << 20); runpy.run_module('benches', run_name='__main__')"
    planner = harness.planner("small", "pass")
    harness.python("-c", large, "run", harness.suite, "--csv", harness.csv, *planner)
    assert 1 < float(harness.rows()[0]["peak_mib"]) < 50


def test_an_interrupt_ends_the_planner_and_keeps_the_rows_so_far(harness):
    note = harness.folder / "pid"
    stuck = f"open('pid', 'w').write(str(os.getpid())); os.rename('pid', {str(note)!r})"
    options = ["--csv", harness.csv, "--keep", harness.folder, *harness.planner("quick", "pass")]
    options += harness.planner("stuck", f"{stuck}; time.sleep(100)")
    with subprocess.Popen(
        [sys.executable, "-m", "benches", "run", harness.suite, *options],
        cwd=harness.root,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while not note.exists() and process.poll() is None:
            time.sleep(0.05)
        assert [row["planner"] for row in harness.rows()] == ["quick"]
        process.send_signal(signal.SIGINT)
    assert process.returncode == 130
    assert not is_running(int(note.read_text()))


def test_patterns_and_placeholders_come_from_a_file(harness):
    source = "print('w=1\\nw=2.0\\nmean nan\\nExpanded 7 state(s).\\nusing', sys.argv[2])"
    file = harness.folder / "planner.txt"
    file.write_text(
        f'# A peer\n--command peer "{harness.template("peer", source)}"\n'
        "--pattern peer max_width '^w=(.+)'\n--pattern peer sketch 'using (.+)'\n"
        "--pattern peer generated 'mean (.+)'\n"
    )
    harness.run(f"@{file}")
    [row] = harness.rows()
    columns = ("max_width", "expanded", "generated", "sketch")
    assert [row[column] for column in columns] == ["2", "7", "", "lamps"]


def test_planners_take_turns_on_the_chosen_tasks_in_natural_order(harness):
    harness.add_tasks("lamps-two", "p10", "p9", "p11", "q1")
    harness.add_tasks("other", "p1")
    planners = [*harness.planner("a", "pass"), *harness.planner("b", "pass")]
    harness.run(*planners, "--domains", "lamps", "--tasks", "p*", "--first", 2)
    tasks = ["lamps-one/p1.pddl", "lamps-two/p9.pddl", "lamps-two/p10.pddl"]
    found = [(row["task"], row["planner"]) for row in harness.rows()]
    assert found == [(task, planner) for task in tasks for planner in "ab"]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--domains", "lamsp"], "matches 'lamsp'"),
        (["--command", "x", "no-such-planner {plan}"], "cannot find the program"),
        (["--command", "x", "true {task}"], "unknown placeholder {task}"),
        (["--command", "x", "true", "--pattern", "x", "expanded", "n"], "exactly one"),
        (["--command", "x", "true", "--pattern", "x", "speed", "(n)"], "'speed'"),
        (["--command", "x", "true", "--command", "x", "true"], "two planners"),
        (["--pattern", "x", "expanded", "(n)"], "no --command"),
        (["--baseline", "lama"], "'lama' is not one of siwr"),
        (["--time-limit", "0"], "not a positive number"),
    ],
)
def test_bad_options_are_refused_before_anything_runs(harness, options, cause):
    result = harness.run(*options)
    assert result.returncode == 2
    assert cause in result.stderr
    assert not harness.csv.exists()


def test_earlier_results_are_not_overwritten(harness):
    harness.csv.write_text("precious")
    assert "exists" in harness.run().stderr
    assert harness.csv.read_text() == "precious"
