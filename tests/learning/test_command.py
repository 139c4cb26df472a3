"""`siwr learn`: where the sketch goes, and how each kind of ending is reported."""

import signal
import subprocess
from itertools import product

import pytest

import siwr
from siwr._cli import learn
from siwr._engine.limits import Limits
from support.learning import ARCHIVE, ARCHIVE_DOMAIN, PAINT_PROBLEMS, paint_files
from support.processes import PATIENCE, SIWR, only_linux


def test_the_sketch_alone_goes_to_stdout(siwr_command, tmp_path):
    run = siwr_command("learn", *paint_files(tmp_path, PAINT_PROBLEMS[:3]))
    assert run.code == 0
    assert siwr.parse_sketch(run.out).name == "paint-learned"
    assert "round 1" in run.err
    assert "The sketch solves 3 of 3 tasks." in run.err


def test_json_describes_the_file_that_was_written(siwr_command, tmp_path):
    files, output = paint_files(tmp_path, PAINT_PROBLEMS[:3]), tmp_path / "paint.sketch"
    run = siwr_command("learn", *files, "--output", output, "--json", "--seed", 7)
    assert (run.code, run.json["status"], run.json["sketch"]) == (0, "solved", output.read_text())
    assert run.json["solved"] == list(map(str, files[1:]))
    assert run.json["rules"] == len(siwr.load_sketch(output).rules)


def test_a_sketch_that_fails_is_written_with_where_it_fails(siwr_command, tmp_path):
    # The first step shows only in a predicate of three objects, and changes none of its
    # projections. So no feature sees it, and one step is never a subgoal.
    domain, problem, output = (tmp_path / name for name in ("d.pddl", "p.pddl", "s.sketch"))
    even, odd = (
        [
            f"(p {x} {y} {z})"
            for x, y, z in product("ab", repeat=3)
            if (x + y + z).count("a") % 2 == rest
        ]
        for rest in (0, 1)
    )
    domain.write_text(
        "(define (domain parity) (:constants a b) (:predicates (p ?x ?y ?z) (done))"
        f" (:action flip :parameters () :effect (and {' '.join(odd)}"
        f" {' '.join(f'(not {atom})' for atom in even)}))"
        " (:action end :parameters () :precondition (p a a a) :effect (done)))"
    )
    problem.write_text(
        f"(define (problem p) (:domain parity) (:init {' '.join(even)}) (:goal (done)))"
    )
    run = siwr_command("learn", domain, problem, "--width", 0, "-o", output)
    assert run.code == 12
    assert f"It fails on:\n  {problem}: stuck after " in run.out
    assert "It solves 0 of the 1 training task" in output.read_text()
    assert siwr.check(output).terminating


def test_at_the_time_limit_it_writes_the_best_so_far(siwr_command, tmp_path, monkeypatch):
    def be_late_after_a_round(progress, *_):
        if progress.rounds:
            monkeypatch.setattr(Limits, "elapsed", lambda _: 999.0)

    monkeypatch.setattr(learn, "_show", be_late_after_a_round)
    output = tmp_path / "s.sketch"
    run = siwr_command(
        "learn", *paint_files(tmp_path), "-o", output, "--time-limit", 1000, "--json"
    )
    assert (run.code, run.json["status"], run.json["untried"]) == (23, "out_of_time", [])
    assert siwr.load_sketch(output).rules


@only_linux
def test_at_the_memory_limit_it_writes_the_best_so_far(tmp_path):
    words = [
        "learn",
        ARCHIVE_DOMAIN,
        ARCHIVE / "small",
        "-o",
        tmp_path / "s",
        "--memory-limit",
        "60",
    ]
    process = subprocess.run([*SIWR, *words], capture_output=True, text=True, timeout=PATIENCE)
    assert process.returncode == 22, process.stderr
    assert "Out of memory: this is the best sketch so far." in process.stdout
    assert siwr.load_sketch(tmp_path / "s").rules


@only_linux
def test_after_ctrl_c_it_writes_the_best_so_far(tmp_path):
    command = [*SIWR, "learn", ARCHIVE_DOMAIN, ARCHIVE / "small", "-o", tmp_path / "s"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, **pipes) as process:
        next(line for line in process.stderr if line.startswith("round 2"))
        process.send_signal(signal.SIGINT)
        out, err = process.communicate(timeout=PATIENCE)
    assert (process.returncode, "Traceback" in err) == (130, False)
    assert "Interrupted: this is the best sketch so far." in out
    assert siwr.check(tmp_path / "s").terminating


@pytest.mark.parametrize(
    ("output", "words"),
    [("none/s.sketch", "folder does not exist"), ("p0.pddl", "one of the input files")],
)
def test_a_bad_output_is_refused_before_any_work(siwr_command, tmp_path, output, words):
    run = siwr_command("learn", *paint_files(tmp_path), "-o", tmp_path / output)
    assert (run.code, words in run.err, "round" in run.err) == (36, True, False)
    assert (tmp_path / "p0.pddl").read_text() == PAINT_PROBLEMS[0]
