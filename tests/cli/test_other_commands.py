"""`siwr validate`, `siwr sketches`, `siwr convert` and the command line as a whole."""

from pathlib import Path

import pytest

import siwr
from engine.hand_tasks import corridor

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize(
    ("plan", "code", "words", "entries"),
    [
        ("(go r0 r1)\n(GO r1 r2)\n; cost = 2", 0, "valid: 2 steps, cost 2", {"cost": 2}),
        ("(go r0 r1)\n(go r0 r1)", 1, "(at r0)", {"failing_step": 2}),
        ("(go r0 r1)", 1, "(at r2)", {"length": 1}),
        ("(fly r0 r2)", 1, "fly", {"failing_step": 1}),
    ],
)
def test_validate(siwr_command, files, tmp_path, plan, code, words, entries):
    (tmp_path / "plan").write_text(plan)
    command = ["validate", *files(corridor(2)), tmp_path / "plan"]
    run = siwr_command(*command)
    assert run.code == code
    assert words in run.out
    run = siwr_command(*command, "--json")
    assert run.code == code
    assert run.json.items() >= {"valid": code == 0, **entries}.items()


def test_validate_tells_a_broken_or_missing_file_from_a_wrong_plan(siwr_command, files, tmp_path):
    command = ["validate", *files(corridor(2)), tmp_path / "plan"]
    assert siwr_command(*command).code == 36
    (tmp_path / "plan").write_text("(go r0 r1")
    assert siwr_command(*command).code == 31


def test_sketches_lists_every_one(siwr_command):
    listed = [line.split()[0] for line in siwr_command("sketches").out.splitlines()[1:]]
    bundled = sorted(path.stem for path in (ROOT / "sketches").glob("*.sketch"))
    assert listed == [*bundled, "goal-count", "none"]


@pytest.mark.parametrize("name", ["grid", "Grid", "goal-count", "none"])
def test_a_printed_sketch_reads_as_that_sketch(siwr_command, name):
    assert siwr.parse_sketch(siwr_command("sketches", name).out) == siwr.load_sketch(name)


def test_convert_there_and_back_keeps_the_plan(siwr_command, tmp_path):
    task = [ROOT / "examples/grid" / name for name in ("domain.pddl", "problem.pddl")]
    theirs, ours = tmp_path / "theirs.txt", tmp_path / "ours.sketch"
    assert siwr_command("convert", "grid", "-o", theirs).out == ""
    assert theirs.read_text().startswith("(:policy")
    ours.write_text(siwr_command("convert", theirs).out)
    assert "\nrule " in ours.read_text()
    assert siwr_command("convert", theirs, "--to", "dlplan").out.startswith("(:policy")
    plans = [
        siwr_command("solve", *task, "--sketch", sketch, "--json").json["plan"]
        for sketch in ("grid", theirs, ours)
    ]
    assert plans[0] == plans[1] == plans[2]


@pytest.mark.parametrize(
    ("words", "code", "message"),
    [
        ([], 36, "usage: siwr"),
        (["plan"], 36, "solve"),
        (["solve", "domain.pddl"], 36, "PROBLEM"),
        (["sketches", "gird"], 36, "did you mean 'grid'"),
        (["convert", "missing.txt"], 36, "missing.txt"),
        (["convert", "grid", "--to", "xml"], 36, "dlplan"),
        (["convert", "grid", "-o", "missing/out.txt"], 36, "cannot write"),
        (["convert", "goal-count"], 31, "goal counter"),
    ],
)
def test_refusals(siwr_command, words, code, message):
    run = siwr_command(*words)
    told_to_lab = f"search exit code: {code}\n" if "solve" in words else ""
    assert (run.code, run.out) == (code, told_to_lab)
    assert run.err.startswith("siwr: error: ")
    assert message in run.err
