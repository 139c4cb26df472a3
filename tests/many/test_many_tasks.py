"""`siwr solve` with several problems, as a real process."""

import contextlib
import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import siwr
from engine.hand_tasks import each, texts
from siwr._cli.plan_files import plan_names
from support.processes import PATIENCE, SIWR, only_linux

SOLVE = [*SIWR, "solve", "domain.pddl"]


def switches(count, goal=None):
    return texts(
        "(on ?s) (never)",
        "(:action press :parameters (?s) :effect (on ?s))",
        each("s{0}", count),
        goal=goal or each("(on s{0})", count),
    )


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Under `--sketch none`, wide.pddl is beyond any machine."""
    monkeypatch.chdir(tmp_path)
    files = {
        "domain": switches(1)[0],
        **{f"p{count}": switches(count)[1] for count in (1, 2, 3)},
        "wide": switches(300)[1],
        "hopeless": switches(1, "(never)")[1],
        "broken": switches(1, "(onn s0)")[1],
    }
    for name, text in files.items():
        Path(f"{name}.pddl").write_text(text)


def run(words, **options):
    command = [*SOLVE, *words.split()]
    return subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE, **options)


def objects(text):
    return [json.loads(line) for line in text.splitlines()]


def statuses(text):
    return [entries["status"] for entries in objects(text)]


def plans():
    return sorted(path.as_posix() for path in Path().rglob("*.plan"))


def test_a_table_and_a_valid_plan_for_each():
    done = run("p3.pddl p1.pddl")
    heading, first, second, *_, last = (line.split() for line in done.stdout.splitlines())
    assert (done.returncode, done.stderr) == (0, "")
    assert heading[:4] == ["problem", "status", "search", "length"]
    assert [*first[:4], first[-1]] == ["p3.pddl", "solved", "siw-r", "3", "p3.plan"]
    assert second[:4] == ["p1.pddl", "solved", "siw-r", "1"]
    assert last == ["Solved", "2", "of", "2."]
    for name in "p1", "p3":
        assert siwr.validate(siwr.load_task("domain.pddl", f"{name}.pddl"), f"{name}.plan")


def test_bad_tasks_spare_the_rest_and_the_number_of_jobs_changes_nothing():
    problems = "wide.pddl hopeless.pddl broken.pddl missing.pddl p2.pddl"
    outputs = []
    for jobs in 1, 3:
        done = run(f"{problems} --json --jobs {jobs}")
        lines = objects(done.stdout)
        assert done.returncode == 11
        assert "broken.pddl:2: unknown predicate 'onn'" in done.stderr
        outputs.append([{k: v for k, v in e.items() if "seconds" not in k} for e in lines])
    assert outputs[0] == outputs[1]
    assert [entries["problem"] for entries in lines] == problems.split()
    assert [entries["exit_code"] for entries in lines] == [0, 11, 31, 36, 0]
    assert lines[-1]["plan"] == ["(press s0)", "(press s1)"]
    assert plans() == []


@pytest.mark.parametrize(
    ("limit", "status", "code"),
    [("--time-limit 2", "out_of_time", 23), ("--memory-limit 60", "out_of_memory", 22)],
)
def test_each_task_has_the_whole_limit(limit, status, code):
    done = run(f"wide.pddl p2.pddl --sketch none --json --plan-dir new/plans {limit}")
    assert (done.returncode, statuses(done.stdout)) == (code, [status, "solved"])
    assert Path(objects(done.stdout)[1]["plan_file"]) == Path("new/plans/p2.plan")
    assert plans() == ["new/plans/p2.plan"]


def test_a_pattern_that_the_shell_left_is_expanded():
    done = run("p?.pddl none*.pddl --json")
    problems = [entries["problem"] for entries in objects(done.stdout)]
    assert problems == ["p1.pddl", "p2.pddl", "p3.pddl", "none*.pddl"]
    assert statuses(done.stdout) == ["solved"] * 3 + ["error"]


def test_a_plan_folder_gives_one_problem_the_form_of_many():
    assert "Solved 1 of 1." in run("p1.pddl --plan-dir out").stdout
    assert plans() == ["out/p1.plan"]


def test_files_in_the_current_folder_do_not_shadow_the_workers_modules():
    Path("work").mkdir()
    Path("work/queue.py").write_text("raise SystemExit(9)")
    Path("unguarded.py").write_text("import sys, siwr._cli\nsys.exit(siwr._cli.main())")
    words = ["../unguarded.py", "solve", "../domain.pddl", "../p1.pddl", "../p2.pddl"]
    assert subprocess.run([sys.executable, *words], cwd="work", timeout=PATIENCE).returncode == 0


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--plan-file x", "--plan-file is for one problem"),
        ("--trace", "--trace is for one problem"),
        ("--report x.html", "--report is for one problem"),
        ("--jobs 0", "from 1 up"),
        ("--time-limit -1", "from 0 up"),
        ("--sketch nothing-like-it", "neither a file nor a bundled sketch"),
        ("--plan-dir p3.pddl", "it is a file"),
        ("--plan-dir blocked", "it names a folder"),
        ("p1.plan", "would overwrite this input"),
    ],
)
def test_what_cannot_work_is_refused_before_any_search(flags, message):
    Path("blocked/p2.plan").mkdir(parents=True)
    done = run(f"p1.pddl p2.pddl {flags}")
    assert (done.returncode, done.stdout) == (36, "search exit code: 36\n")
    assert message in done.stderr
    assert plans() == ["blocked/p2.plan"]


@pytest.mark.parametrize(
    ("problems", "names"),
    [
        ("a/p1.pddl b/p2.pddl", "p1 p2"),
        ("set/easy/p1.pddl set/hard/p1.pddl set/hard/p2.pddl", "easy-p1 hard-p1 p2"),
        ("p.pddl P.pddl p.txt p-2.pddl", "p P-3 p-4 p-2"),
        ("a/p.pddl b/p.pddl a-p.pddl a/../a/p.pddl", "a-p b-p a-p-2 a-p-3"),
    ],
)
def test_plan_names_never_collide(problems, names):
    assert plan_names(problems.split()) == names.split()


@only_linux
def test_a_problem_may_come_on_stdin():
    done = run("p1.pddl /dev/stdin --json", input=switches(2)[1])
    assert [entries["length"] for entries in objects(done.stdout)] == [1, 2]


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def is_running(pid):
    with contextlib.suppress(OSError):
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    return False


@contextlib.contextmanager
def held_up(words):
    """The command, and its worker that is waiting to read the problem `pipe`."""
    os.mkfifo("pipe")
    command = [*SOLVE, *words.split()]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, text=True, start_new_session=True, **pipes) as process:

        def readers():
            for link in Path("/proc").glob("[0-9]*/fd/*"):
                with contextlib.suppress(OSError):
                    pid = int(link.parts[2])
                    if os.getpgid(pid) == process.pid and link.readlink().name == "pipe":
                        yield pid

        try:
            with open("pipe", "w"):
                wait_until(lambda: any(readers()))
                yield process, next(readers())
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


@only_linux
def test_a_killed_worker_costs_only_its_task():
    with held_up("p1.pddl pipe p2.pddl --json") as (process, worker):
        os.kill(worker, signal.SIGKILL)
        out, err = process.communicate(timeout=PATIENCE)
    assert (process.returncode, statuses(out)) == (32, ["solved", "error", "solved"])
    assert "pipe: its worker was killed by signal 9" in err


@only_linux
def test_ctrl_c_ends_the_workers_and_keeps_the_plans_so_far():
    with held_up("pipe p1.pddl p2.pddl --jobs 2") as (process, worker):
        wait_until(lambda: plans() == ["p1.plan", "p2.plan"])
        os.killpg(process.pid, signal.SIGINT)
        _, err = process.communicate(timeout=PATIENCE)
        assert (process.returncode, err) == (130, "siwr: interrupted\n")
        assert not is_running(worker)


@only_linux
def test_no_worker_outlives_a_killed_command():
    with held_up("pipe p1.pddl") as (process, worker):
        assert is_running(worker)
        process.kill()
        wait_until(lambda: not is_running(worker))
