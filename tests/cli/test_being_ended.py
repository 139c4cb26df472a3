"""What the systems around a run do to it: SIGTERM, shared memory and little address space."""

import json
import os
import signal
import subprocess
import time

import pytest

import siwr
from engine.hand_tasks import corridor, pigeons
from siwr._base.memory import MIB
from siwr._cli import many
from support.cases import case_files
from support.processes import PATIENCE, SIWR, only_linux

pytestmark = only_linux


def terminated(*words, pipe, text, whole_group=False):
    """Writing to a pipe waits for its reader, which tells that the run has begun."""
    os.mkfifo(pipe)
    command = [*SIWR, *map(str, words), "--time-limit", str(PATIENCE)]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, text=True, start_new_session=True
    ) as run:
        pipe.write_text(text)
        time.sleep(1)
        (os.killpg if whole_group else os.kill)(run.pid, signal.SIGTERM)
        return run.communicate(timeout=PATIENCE / 2)[0], run.returncode


def test_sigterm_is_the_end_of_the_time(files, tmp_path):
    domain, _ = files(task := pigeons(30))
    pipe = tmp_path / "pipe.pddl"
    out, code = terminated("solve", domain, pipe, pipe=pipe, text=task[1])
    assert (code, out.splitlines()[-1]) == (23, "search exit code: 23")


@pytest.mark.parametrize("whole_group", [False, True])
def test_sigterm_ends_the_workers_and_every_task_gets_its_line(files, tmp_path, whole_group):
    domain, problem = files(task := pigeons(30))
    easy, pipe = tmp_path / "easy.pddl", tmp_path / "pipe.pddl"
    easy.write_text(task[1].replace("(housed p0)", "(housed p0))) ;").replace("\n", " ") + "\n)")
    words = ["solve", domain, easy, pipe, problem, problem, "--jobs", 1, "--json"]
    out, code = terminated(*words, pipe=pipe, text=task[1], whole_group=whole_group)
    statuses = [json.loads(line)["status"] for line in out.splitlines()]
    assert (code, statuses) == (23, ["solved", *["out_of_time"] * 3])


def test_lab_is_told_the_exit_code_of_an_error(siwr_command, files):
    domain, problem = files(corridor())
    durative = domain.read_text().replace("(:action", "(:durative-action")
    for code, text in ((31, "("), (34, durative)):
        domain.write_text(text)
        assert siwr_command("solve", domain, problem)[:2] == (code, f"search exit code: {code}\n")
    assert siwr_command("solve", "missing.pddl", problem).out == "search exit code: 36\n"


def test_workers_share_the_memory_that_the_system_allows(siwr_command, files, monkeypatch):
    monkeypatch.setattr(many, "shared_ceiling", lambda: 24 * MIB)
    domain, problem = files(pigeons(14))

    def generated(jobs):
        words = [domain, *[problem] * 3, "--search", "best-first", "--jobs", jobs, "--json"]
        rows = list(map(json.loads, siwr_command("solve", *words).out.splitlines()))
        assert {row["status"] for row in rows} == {"out_of_memory"}
        return max(row["generated"] for row in rows)

    assert 2 * generated(3) < generated(1)


@pytest.mark.parametrize("mib", [250, 400])
def test_learning_with_little_address_space_ends_with_a_sketch(tmp_path, mib):
    limited = ["sh", "-c", f'ulimit -v {mib * 1024} && exec "$@"', "sh", *SIWR]
    output = tmp_path / "learned.sketch"
    words = ["learn", *case_files("stall-then-oom"), "--threads", "8", "--output", output]
    done = subprocess.run([*limited, *words], capture_output=True, timeout=PATIENCE)
    assert done.returncode == 22, done.stderr
    assert siwr.load_sketch(output).rules
