"""What only a process of its own shows: signals, the system's limits, pipes and hash seeds."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import siwr
from engine.hand_tasks import ENDLESS, HUNGRY, corridor, each, texts
from support.processes import PATIENCE, SIWR, only_linux

EXAMPLES = Path(__file__).parents[2] / "examples"


def run(*words, program=SIWR, **environment):
    return subprocess.run(
        [*program, *map(str, words)],
        capture_output=True,
        text=True,
        timeout=PATIENCE,
        env=os.environ | environment,
    )


def test_version_and_help():
    assert run("--version").stdout == f"siwr {siwr.__version__}\n"
    assert "--plan-file" in run("solve", "--help").stdout


def test_results_do_not_depend_on_the_hash_seed(tmp_path):
    script = """if True:
        import pathlib, siwr, sys
        for folder in sorted(pathlib.Path(sys.argv[1]).glob("*/problem.pddl")):
            result = siwr.solve(siwr.load_task(folder.with_name("domain.pddl"), folder))
            print(result.to_dict()["subproblems"])
    """
    # Each reads the domains afresh, since a shared cache would hide a difference.
    first, second = (
        run(EXAMPLES, program=[sys.executable, "-c", script], PYTHONHASHSEED=seed, SIWR_CACHE=cache)
        for seed, cache in (("1", str(tmp_path / "a")), ("2", str(tmp_path / "b")))
    )
    assert first.stdout.count("\n") >= 7, first.stderr
    assert first.stdout == second.stdout


def test_a_name_that_the_terminal_cannot_show_is_escaped(files):
    task = files(texts("(p ?x)", "(:action a :parameters (?x) :effect (p ?x))", "é", goal="(p é)"))
    done = run("solve", *task, PYTHONIOENCODING="ascii")
    assert (done.returncode, done.stdout.splitlines()[0]) == (0, r"(a \xe9)")


@only_linux
def test_a_reader_that_leaves_before_an_error_causes_no_traceback():
    read_end, write_end = os.pipe()
    os.close(read_end)
    command = [*SIWR, "solve", "--json"]
    done = subprocess.run(command, stdout=write_end, stderr=subprocess.PIPE, timeout=PATIENCE)
    os.close(write_end)
    assert done.returncode == 141
    assert b"Traceback" not in done.stderr


@pytest.mark.parametrize(("platform", "code"), [("win32", 141), ("linux", 36)])
def test_an_invalid_argument_is_a_closed_pipe_only_on_windows(platform, code):
    script = """if True:
        import errno, sys, siwr._cli.sketches
        def run(arguments):
            sys.platform = sys.argv[1]
            raise OSError(errno.EINVAL, "Invalid argument")
        siwr._cli.sketches.run = run
        sys.exit(siwr._cli.main(["sketches"]))
    """
    done = run(platform, program=[sys.executable, "-c", script])
    assert (done.returncode, "Invalid argument" in done.stderr) == (code, code == 36)


@only_linux
def test_a_reader_that_leaves_causes_no_traceback(files):
    read_end, write_end = os.pipe()
    os.close(read_end)
    command = [*SIWR, "solve", *files(corridor())]
    done = subprocess.run(command, stdout=write_end, stderr=subprocess.PIPE, timeout=PATIENCE)
    os.close(write_end)
    assert (done.returncode, done.stderr) == (141, b"")


@only_linux
def test_ctrl_c_exits_130_and_leaves_no_plan_file(files, tmp_path):
    task_texts, sketch = ENDLESS["join without an answer"]
    domain, problem = files(task_texts)
    # Writing to a pipe waits for its reader, which tells that Python has started up.
    problem.unlink()
    os.mkfifo(problem)
    command = [
        *SIWR,
        "solve",
        domain,
        problem,
        "--sketch",
        sketch,
        "--plan-file",
        tmp_path / "plan",
    ]
    with subprocess.Popen(
        [*command, "--time-limit", str(PATIENCE)],
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        problem.write_text(task_texts[1])
        time.sleep(0.5)
        process.send_signal(signal.SIGINT)
        assert process.communicate()[1] == "siwr: interrupted\n"
    assert process.returncode == 130
    assert sorted(tmp_path.iterdir()) == [domain, problem]


@only_linux
def test_the_time_limit_holds_while_a_file_is_awaited(files):
    domain, problem = files(corridor())
    problem.unlink()
    os.mkfifo(problem)
    done = run("solve", domain, problem, "--time-limit", 0.5)
    assert done.returncode == 23
    assert "while reading" in done.stdout


@only_linux
def test_the_memory_limit_holds_while_a_large_file_is_read(files):
    task = texts("(p ?x ?y)", "", each("o{0}", 400_001), each("(p o{0} o{1})", 400_000))
    done = run("solve", *files(task), "--memory-limit", 60, "--json")
    assert done.returncode == 22
    assert "while reading" in json.loads(done.stdout)["reason"]


@only_linux
@pytest.mark.parametrize("name", HUNGRY)
@pytest.mark.parametrize("kib", [75_000, 100_000, 112_000])  # tables double at different points
def test_the_systems_memory_limit_ends_in_exit_22_and_not_in_an_abort(files, name, kib):
    task_texts, sketch = HUNGRY[name]
    limited = ["sh", "-c", f'ulimit -v {kib} && exec "$@"', "sh", *SIWR]
    done = run("solve", *files(task_texts), "--sketch", sketch, "--json", program=limited)
    assert (done.returncode, done.stderr) == (22, "")
    assert json.loads(done.stdout)["status"] == "out_of_memory"
