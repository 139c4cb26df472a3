"""`siwr check`: its words, its JSON and its exit codes."""

import json
from pathlib import Path

import pytest

from support import domains
from support.cases import CASES, case_files

DOMAIN = domains.domain_file("grid")
PROBLEM = Path(__file__).parent / "counterexamples/grid-shared-target.pddl"


@pytest.fixture
def check(siwr_command):
    def run(*words):
        code, output, errors = siwr_command("check", *words)
        return code, output + errors

    return run


def test_termination_alone(check, tmp_path):
    code, output = check("grid", "--json")
    assert (code, json.loads(output)["terminating"]) == (0, True)
    assert "width" not in json.loads(output)
    (tmp_path / "up").write_text("feature locks = count(locked[0])\nrule up: -> inc locks\n")
    code, output = check(tmp_path / "up", "--json")
    assert (code, json.loads(output)["terminating"]) == (1, False)


@pytest.mark.parametrize(("flags", "expected"), [((), 0), (("--width", 2), 0), (("--width", 1), 1)])
def test_the_width_comes_with_a_witness(check, flags, expected):
    code, output = check("grid", DOMAIN, PROBLEM, *flags)
    assert code == expected
    for text in ("width 2", "1. (pickup c1 iron)", "keys_left = 1", "[rule deliver]"):
        assert text in output
    assert "admissible chain" not in output


def test_a_chain_is_shown_on_request(check):
    output = check("grid", DOMAIN, PROBLEM, "--chain")[1]
    assert "t1: (at-robot c2)" in output
    assert output.partition("t3:")[2].splitlines()[0].count("(") == 2


def test_json_has_each_subproblem(check):
    report = json.loads(check("grid", DOMAIN, PROBLEM, "--json")[1])
    (task,) = report["tasks"]
    assert (report["width"], report["status"], task["name"]) == (2, "holds", str(PROBLEM))
    assert [(each["parent"], each["rule"], each["width"]) for each in task["subproblems"]] == [
        (None, None, 0),
        (0, "fetch_cargo", 2),
    ]


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        (("--time-limit", 0), 23),
        (("--memory-limit", 1), 22),
        (("--time-limit", 0, "--width", 2), 1),
    ],
)
def test_undecided_is_no_pass(check, flags, expected):
    code, output = check("grid", DOMAIN, PROBLEM, "--json", *flags)
    report = json.loads(output)
    assert (code, report["status"], report["width"]) == (expected, "undecided", None)
    assert "is undecided" in check("grid", DOMAIN, PROBLEM, *flags)[1]


@pytest.mark.parametrize(
    ("words", "expected", "message"),
    [
        (("grid", DOMAIN), 36, "PROBLEM"),
        (("grid", "--width", 1), 36, "need tasks"),
        (("grid", DOMAIN, PROBLEM, "absent.pddl"), 36, "absent.pddl"),
        (("tpp", DOMAIN, PROBLEM), 31, "stored"),
    ],
)
def test_bad_input_is_named(check, words, expected, message):
    code, output = check(*words)
    assert code == expected
    assert message in output


def test_a_task_without_a_plan_is_not_blamed_on_a_cycle_of_the_sketch(siwr_command):
    sketch = CASES / "check-unsolvable" / "s.sketch"
    run = siwr_command("check", sketch, *case_files("check-unsolvable"), "--json")
    assert run.code == 1
    assert [failure["kind"] for failure in run.json["tasks"][0]["failures"]] == ["unsolvable"]
