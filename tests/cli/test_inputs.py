"""Patterns, folders, units and misspellings on the command line."""

import shutil

import pytest

import siwr
from engine.hand_tasks import corridor, switches

COUNTER = "feature n = goal_count()\nrule: -> dec n\n"


@pytest.fixture(autouse=True)
def _folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = {"domain.pddl": corridor()[0], "p1.pddl": corridor(1)[1], "p2.pddl": corridor(2)[1]}
    for name, text in {**files, "mine.sketch": COUNTER, "p1.plan": "(go r0 r1)"}.items():
        (tmp_path / name).write_text(text)


@pytest.mark.parametrize(
    "command",
    [
        "check m*.sketch d*.pddl p?.pddl",
        "validate d*.pddl p1.pd* *.plan",
        "features d*.pddl p1.pd* --sketch *.sketch --plan *.plan",
        "convert *.sketch --to siwr",
    ],
)
def test_patterns_expand_in_every_command(siwr_command, command):
    run = siwr_command(*command.split())
    assert (run.code, run.err) == (0, "")


@pytest.mark.parametrize("words", ["domain.pddl *.pddl", "domain.pddl .", "."])
def test_the_domain_is_skipped_among_the_problems(siwr_command, words):
    assert "Solved 2 of 2." in siwr_command("solve", *words.split()).out


def test_each_problem_of_a_folder_finds_its_own_domain(siwr_command, tmp_path):
    shutil.move("domain.pddl", "p1-domain.pddl")
    for name, text in zip(("domain_p2.pddl", "p2.pddl"), switches(2), strict=True):
        (tmp_path / name).write_text(text)
    assert "Solved 2 of 2." in siwr_command("solve", ".").out
    (tmp_path / "p3.pddl").write_text(corridor()[1])
    assert "p3.pddl: no domain file was found" in siwr_command("solve", ".").err


@pytest.mark.parametrize(
    ("command", "hint"),
    [
        ("solve domain.pddl p1.pddl --width 1", "did you mean '--max-width'?"),
        ("check mine.sketch --max-width 1", "--max-width belongs to `siwr solve`"),
        ("solve domain.pddl p1.pddl --sketch mine", "mine.sketch"),
        ("solve domain.pddl p1.pddl --time-limit 3x", "like 90s, 30m or 2h"),
    ],
)
def test_a_near_miss_gets_the_right_spelling(siwr_command, command, hint):
    run = siwr_command(*command.split())
    assert (run.code, hint in run.err) == (36, True)


def test_limits_take_units(siwr_command):
    task = ["solve", "domain.pddl", "p1.pddl"]
    assert siwr_command(*task, "--time-limit", "30m", "--memory-limit", "2G").code == 0
    assert siwr_command(*task, "--memory-limit", "2048K").code == 22
    assert siwr_command(*task, "--time-limit", "0ms").code == 23


def test_the_api_names_arguments_and_the_command_line_flags(siwr_command, files):
    reason = siwr.solve(siwr.load_task(*switches(5)), "none", max_width=2).reason
    assert ("max_width=3" in reason, "--" in reason) == (True, False)
    out = siwr_command("solve", *files(switches(5)), "--sketch", "none", "--max-width", 2).out
    assert ("--max-width 3, or --search auto" in out, "max_width" in out) == (True, False)


@pytest.mark.parametrize("columns", [60, 80])
@pytest.mark.parametrize("command", ["example", "sketches", "solve . --jobs 2"])
def test_tables_fit_the_terminal(siwr_command, monkeypatch, command, columns):
    monkeypatch.setenv("COLUMNS", str(columns))
    lines = siwr_command(*command.split()).out.splitlines()
    assert len(lines) > 3
    assert [line for line in lines if len(line) > columns and "siwr solve" not in line] == []
