import json
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"
INITIAL = """\
Sketch light, in the initial state.

feature  value
left         2
started  false
way          0

concept dark: 2 objects
  c a

concept bright: 0 objects

role ahead: 3 pairs
  (b c) (a c) (a b)

Rules that apply: first.
"""


@pytest.fixture
def plan(lamps):
    Path("plan").write_text("(switch a)\n(move a b)\n(move b c)\n(switch c)\n(switch a)\n")
    return [*lamps, "--plan", "plan"]


def test_the_initial_state(lamps, plan, siwr_command):
    assert siwr_command("features", *lamps) == (0, INITIAL, "")
    assert siwr_command("features", *plan, "--steps", "0") == (0, INITIAL, "")


def test_after_a_prefix_with_derived_atoms(plan, siwr_command):
    assert json.loads(siwr_command("features", *plan, "--steps", "2", "--json")[1]) == {
        "sketch": "light",
        "steps": 2,
        "features": {"left": 1, "started": True, "way": 1},
        "concepts": {"dark": ["c"], "bright": ["b", "a"]},
        "roles": {"ahead": [["b", "c"], ["a", "c"], ["a", "b"]]},
        "applicable_rules": ["more"],
    }


def test_infinity_in_json(plan, siwr_command):
    output = siwr_command("features", *plan, "--steps", "4", "--json")[1]
    assert json.loads(output)["features"]["way"] == "inf"


def test_a_narrow_terminal_keeps_pairs_whole(lamps, siwr_command, monkeypatch):
    monkeypatch.setenv("COLUMNS", "16")
    assert "\n  (b c) (a c)\n  (a b)\n" in siwr_command("features", *lamps)[1]


def test_the_default_sketch_is_the_one_that_solve_takes(lamps, siwr_command):
    grid = [str(EXAMPLES / "grid" / name) for name in ("domain.pddl", "problem.pddl")]
    assert siwr_command("features", *grid)[1].startswith("Sketch grid-tunnel,")
    assert "goals_left      2" in siwr_command("features", *lamps[:2])[1]


@pytest.mark.parametrize(
    ("words", "code", "message"),
    [
        (["--steps", "1"], 36, "--steps needs --plan"),
        (["--plan", "plan", "--steps", "6"], 36, "the plan has 5 steps"),
        (["--plan", "plan", "--steps", "-1"], 36, "--steps is -1"),
        (["--plan", "absent"], 36, "absent: cannot read"),
        (["--plan", "plan"], 31, "plan: step 5, (switch a): the precondition fails"),
    ],
)
def test_a_bad_prefix(lamps, plan, siwr_command, words, code, message):
    result = siwr_command("features", *lamps, *words)
    assert result[:2] == (code, "")
    assert message in result[2]
