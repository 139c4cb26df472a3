"""A program written against release 0.1.0. It must keep running as it stands, so never edit it.

Its argument is the folder of the examples.
"""

import json
import pickle
import subprocess
import sys
import tempfile
from pathlib import Path

import siwr
from siwr.features import boolean, concept, count, goal, holds, role

FERRY = [Path(sys.argv[1], "ferry", name) for name in ("domain.pddl", "problem.pddl")]


def command(*words):
    words = [sys.executable, "-m", "siwr", *map(str, words)]
    process = subprocess.run(words, capture_output=True, text=True)
    return process.returncode, process.stdout


def use_the_api():
    task = siwr.load_task(siwr.load_domain(FERRY[0]), FERRY[1])
    misplaced = (goal(role("at")) - role("at"))[0]
    sketch = siwr.Sketch(
        {
            "left": count(misplaced),
            "waiting": count(misplaced - concept("on")),
            "loaded": ~holds("empty-ferry"),
        },
        [
            siwr.Rule(
                "fetch", "not loaded", {"loaded": siwr.Change.TRUE, "waiting": siwr.Change.DEC}
            ),
            "loaded -> not loaded, not inc left",
        ],
        name="cars",
        width=1,
    )
    result = siwr.solve(
        task, sketch, max_width=1, min_width=0, time_limit=60, memory_limit=500, on_progress=print
    )
    assert result.status == siwr.Status.SOLVED == "solved"
    assert result.plan == [action for each in result.subproblems for action in each.actions]
    assert result.subproblems[0].rule == "fetch"
    assert (
        result.subproblems[-1].after
        == result.final_values
        == {"left": 0, "waiting": 0, "loaded": False}
    )
    assert result.statistics.max_width == 1
    assert pickle.loads(pickle.dumps(result)).sketch == sketch == siwr.parse_sketch(str(sketch))
    assert siwr.validate(task, result.plan).cost == result.cost == len(result.plan)
    assert siwr.solve(task).sketch.name == "ferry"
    assert siwr.solve(task, siwr.to_dlplan(sketch))
    assert siwr.solve(task, "goal-count", max_width=1).status == "stuck"
    assert siwr.solve(task, siwr.Sketch({"never": boolean(lambda state: False)}), max_width=6)
    report = siwr.check(sketch, [task], width=1)
    assert (report.holds, report.terminating, report.width, report.failures) == (True, True, 1, ())
    assert str(report).endswith("holds: width 1 on 1 task, within the bound of 1.")
    try:
        siwr.parse_sketch("feature n = count(", "broken.sketch")
    except siwr.InputError as error:
        blame = error.source, error.line, error.exit_code
    assert blame == ("broken.sketch", 1, 31)
    # Results are plain data, which a program may make itself.
    assert (
        siwr.Result(siwr.Status.STUCK, None, None, None, [], siwr.Statistics(1, 2), "why").reason
        == "why"
    )
    assert siwr.Progress(1, 2, 3, {}, 0.5).seconds == 0.5


def use_the_command_line(folder):
    plan = folder / "ferry.plan"
    code, text = command(
        "solve",
        *FERRY,
        "--json",
        "--plan-file",
        plan,
        "--time-limit",
        "60.5",
        "--memory-limit",
        "900",
    )
    entries = json.loads(text)
    kinds = {
        "status": str,
        "sketch": str,
        "plan": list,
        "length": int,
        "cost": int,
        "subproblems": list,
    }
    kinds |= {"expanded": int, "generated": int, "average_width": float, "max_width": int}
    kinds |= {"search_seconds": float, "total_seconds": float}
    assert (code, {key: type(entries[key]) for key in kinds}) == (0, kinds)
    assert {"rule", "width", "actions", "before", "after", "expanded", "generated"} <= set(
        entries["subproblems"][0]
    )
    assert json.loads(command("validate", *FERRY, plan, "--json")[1])["valid"] is True
    assert (
        json.loads(command("check", "ferry", *FERRY, "--width", 1, "--json")[1])["status"]
        == "holds"
    )
    assert (
        json.loads(command("features", *FERRY, "--plan", plan, "--json")[1])["features"][
            "cars_left"
        ]
        == 0
    )
    assert (
        "Solution found." in command("solve", *FERRY, "--trace", "--report", folder / "r.html")[1]
    )
    code, text = command("solve", *FERRY, FERRY[1], "--jobs", 2, "--plan-dir", folder, "--json")
    assert [json.loads(line)["exit_code"] for line in text.splitlines()] == [0, 0]
    assert command("convert", "ferry", "--to", "dlplan")[1].startswith("(:policy")
    assert command("solve", *FERRY, "--sketch", "goal-count", "--max-width", 1)[0] == 12
    assert command("solve", *FERRY, "--time-limit", 0)[0] == 23
    assert command("solve", FERRY[0], plan)[0] == 31
    assert command("solve", FERRY[0], folder / "missing.pddl")[0] == 36


use_the_api()
with tempfile.TemporaryDirectory() as scratch:
    use_the_command_line(Path(scratch))
