import json
import re
import sys

import siwr


def table(output):
    return [re.split(r"  +", line.strip()) for line in output.split("\n\n")[0].splitlines()]


def test_a_row_for_each_subproblem(lamps, siwr_command):
    code, output, errors = siwr_command("solve", *lamps, "--trace")
    result = siwr.solve(siwr.load_task("domain.pddl", "hall.pddl"), "light.sketch")
    first, more = ([str(each.expanded), str(each.generated)] for each in result.subproblems)
    walk = "(move a b) (move b c) (switch c)"
    assert table(output) == [
        ["#", "rule", "width", "expanded", "generated", "steps", "changes", "actions"],
        ["1", "first", "0", *first, "1", "left 2->1, started, way 0->2", "(switch a)"],
        ["2", "more", "1", *more, "3", "left 1->0, way 2->inf", walk],
    ]
    assert (code, errors) == (0, "")
    assert "Solution found." in output


def test_a_failure_ends_the_table(lamps, siwr_command):
    code, output, _ = siwr_command("solve", *lamps, "--trace", "--max-width", "0")
    assert code == 12
    assert table(output)[2][:4] == ["2", "(stuck)", "-", "1"]


def test_reaching_the_goal_needs_no_rule(lamps, siwr_command):
    output = siwr_command("solve", *lamps[:3], "none", "--trace")[1]
    assert table(output)[1][1] == "(goal)"


def test_a_limit_before_the_search_leaves_the_heading(lamps, siwr_command):
    code, output, _ = siwr_command("solve", *lamps, "--trace", "--time-limit", "0")
    assert (code, len(table(output))) == (23, 1)


def test_a_terminal_gets_the_last_actions(lamps, siwr_command, monkeypatch):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("COLUMNS", "100")
    output = siwr_command("solve", *lamps, "--trace")[1]
    assert table(output)[2][-1] == "... (move b c) (switch c)"


def test_json_stays_one_object(lamps, siwr_command):
    _, output, errors = siwr_command("solve", *lamps, "--trace", "--json", "--report", "r.html")
    assert (len(json.loads(output)["subproblems"]), errors) == (2, "")
