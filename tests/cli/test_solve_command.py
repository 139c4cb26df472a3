"""`siwr solve`: exit codes, plan files and what it prints."""

from pathlib import Path

import pytest

from engine.hand_tasks import corridor, switches, texts, trap

BARMAN = [
    Path(__file__).parents[2] / "examples/barman" / f"{n}.pddl" for n in ("domain", "problem")
]
PLAN = "(go r0 r1)\n(go r1 r2)\n; cost = 2 (unit cost)\n"
DURATIVE = "(:durative-action a :parameters () :duration (= ?duration 1) :effect (at end (p)))"

ENDINGS = [
    (corridor(goal="(at cellar)"), [], 11, "unsolvable", "The task is unsolvable"),
    (trap(), ["--search", "siw-r"], 12, "stuck", "dead end"),
    (switches(5), ["--sketch", "none", "--max-width", 2], 12, "stuck", "--max-width 3"),
    (corridor(), ["--sketch", "feature n = count(at[0])\nrule: ->"], 12, "cycle", "cycles"),
    (corridor(), ["--memory-limit", 1], 22, "out_of_memory", "Out of memory while reading"),
    (corridor(), ["--time-limit", 0], 23, "out_of_time", "Out of time while reading"),
    (switches(300), ["--sketch", "none", "--time-limit", 0.3], 23, "out_of_time", "Out of time"),
    (corridor(goal="(att r1)"), [], 31, "error", "problem.pddl:2: "),
    (corridor(), ["--sketch", "barman"], 31, "error", "barman.sketch"),
    (corridor()[::-1], [], 31, "error", "domain.pddl"),
    (texts("(p)", DURATIVE), [], 34, "error", "durative"),
    (corridor(), ["--sketch", "barmen"], 36, "error", "did you mean 'barman'"),
    (corridor(), ["--max-width", 65], 36, "error", "from 0 to 64"),
    (corridor(), ["--time-limit", "nan"], 36, "error", "time limit"),
    (corridor(), ["--memory-limit", -5], 36, "error", "memory limit"),
    (corridor(), ["--max-width", "two"], 36, "error", "--max-width"),
    (corridor(), ["--sket", "none"], 36, "error", "--sket"),
]


@pytest.mark.parametrize(
    ("task", "flags", "code", "status", "words"), ENDINGS, ids=[row[-1] for row in ENDINGS]
)
def test_an_ending_without_a_plan(siwr_command, files, tmp_path, task, flags, code, status, words):
    plan_file = tmp_path / "plan"
    plan_file.write_text("earlier")
    command = ["solve", *files(task), "--plan-file", plan_file, *flags]
    run = siwr_command(*command)
    assert run.code == code
    assert words in (run.err if status == "error" else run.out)
    run = siwr_command(*command, "--json")
    assert (run.code, run.json["status"]) == (code, status)
    assert words in run.json["reason"]
    assert not {"plan", "length", "cost"} & run.json.keys()
    assert plan_file.read_text() == "earlier"
    assert status == "error" or "is not from this run" in run.err


def test_the_plan_is_printed_or_else_written(siwr_command, files, tmp_path):
    task = files(corridor(2))
    printed = siwr_command("solve", *task)
    assert (printed.code, printed.err) == (0, "")
    assert printed.out.startswith(PLAN + "Sketch: goal-count (no bundled sketch fits)\n")
    written = siwr_command("solve", *task, "--plan-file", tmp_path / "plan")
    assert (tmp_path / "plan").read_bytes() == PLAN.encode()
    assert "(go" not in written.out
    assert "Plan length: 2 step(s)." in written.out
    assert sorted(tmp_path.iterdir()) == sorted([*task, tmp_path / "plan"])


def test_an_empty_plan_has_a_file_too(siwr_command, files, tmp_path):
    run = siwr_command("solve", *files(corridor(goal="(at r0)")), "--plan-file", tmp_path / "plan")
    assert (run.code, (tmp_path / "plan").read_text()) == (0, "; cost = 0 (unit cost)\n")


def test_a_plan_with_costs_is_in_lower_case_and_says_general_cost(siwr_command, files):
    domain = """(DEFINE (DOMAIN D) (:PREDICATES (DONE ?X)) (:FUNCTIONS (TOTAL-COST))
        (:ACTION WORK :PARAMETERS (?X) :EFFECT (AND (DONE ?X) (INCREASE (TOTAL-COST) 7))))"""
    problem = """(DEFINE (PROBLEM P) (:DOMAIN D) (:OBJECTS JOB) (:INIT) (:GOAL (DONE JOB))
        (:METRIC MINIMIZE (TOTAL-COST)))"""
    run = siwr_command("solve", *files((domain, problem)))
    assert run.out.startswith("(work job)\n; cost = 7 (general cost)\n")


def test_json_of_a_plan(siwr_command, files):
    report = siwr_command("solve", *files(corridor(2)), "--json").json
    assert 0 <= report.pop("search_seconds") <= report.pop("total_seconds")
    effort = {key: report.pop(key) for key in ("expanded", "generated")}
    assert min(effort.values()) >= 2
    plan = ["(go r0 r1)", "(go r1 r2)"]
    values = {"before": {"goals_left": 1}, "after": {"goals_left": 0}}
    assert report == {
        "status": "solved",
        "search": "siw-r",
        "sketch": "goal-count",
        "plan": plan,
        "length": 2,
        "cost": 2,
        "optimal": True,
        "subproblems": [{"rule": "achieve", "width": 1, "actions": plan, **values, **effort}],
        "average_width": 1,
        "max_width": 1,
    }


def test_it_says_which_sketch_it_picked(siwr_command):
    assert "Sketch: barman-stepwise (picked" in siwr_command("solve", *BARMAN).out
    assert "Sketch: barman\n" in siwr_command("solve", *BARMAN, "--sketch", "BARMAN").out


def test_only_a_picked_sketch_gives_way_to_the_goal_counter(siwr_command):
    picked = siwr_command("solve", *BARMAN, "--max-width", 0, "--json").json
    assert picked["sketch"] == "goal-count"
    assert "'barman-stepwise' gave up" in picked["notes"][0]
    named = siwr_command("solve", *BARMAN, "--max-width", 0, "--json", "--sketch", "barman").json
    assert (named["status"], named["sketch"], "notes" in named) == ("stuck", "barman", False)


@pytest.mark.parametrize("name", ["missing/plan", ".", "domain.pddl/plan"])
def test_an_unwritable_plan_file_is_refused_before_the_search(siwr_command, files, tmp_path, name):
    # The search would end with exit 11, and never come to write.
    task = files(corridor(goal="(at cellar)"))
    run = siwr_command("solve", *task, "--plan-file", tmp_path / name)
    assert (run.code, run.out) == (36, "search exit code: 36\n")
    assert "cannot write" in run.err


@pytest.mark.parametrize("name", ["missing.pddl", "empty"])
def test_an_unreadable_file_is_named(siwr_command, files, tmp_path, name):
    (tmp_path / "empty").mkdir()
    run = siwr_command("solve", files(corridor())[0], tmp_path / name)
    assert run.code == 36
    assert str(tmp_path / name) in run.err


def test_flags_may_stand_between_the_files(files, siwr_command):
    domain, problem = files(corridor())
    assert siwr_command("solve", domain, "--json", problem, "--max-width", 1, problem)[0] == 0
    assert siwr_command("check", "none", "--width", 1, domain, "--json", problem)[0] == 0


def test_one_width_can_be_run_alone(files, siwr_command):
    task = [*files(corridor()), "--sketch", "none"]
    assert "Maximum width: 1" in siwr_command("solve", *task)[1]
    assert "Maximum width: 3" in siwr_command("solve", *task, "--min-width", 3)[1]
    assert siwr_command("solve", *task, "--min-width", 3, "--max-width", 2)[0] == 36
