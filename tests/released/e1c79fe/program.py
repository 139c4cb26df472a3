"""A program written against release e1c79fe. It must keep running as it stands, so never edit it.

It uses what that release added. Its argument is the folder of the examples.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import siwr
from siwr.features import concept, count, holds, same_number

EXAMPLES = Path(sys.argv[1])
FERRY = [EXAMPLES / "ferry" / name for name in ("domain.pddl", "problem.pddl")]
ARCHIVE = [EXAMPLES / "learning" / name for name in ("domain.pddl", "small", "large.pddl")]
STRICT = """feature loaded = not holds(empty-ferry)
feature aboard = count(on[0])
rule board: not loaded -> loaded
"""


def command(*words, **variables):
    words = [sys.executable, "-m", "siwr", *map(str, words)]
    process = subprocess.run(words, capture_output=True, text=True, env=os.environ | variables)
    return process.returncode, process.stdout


def choose_the_search():
    task = siwr.load_task(*FERRY)
    picked = siwr.solve(task, time_limit="1m", memory_limit="1G")
    assert (picked.search, picked.plan) == ("siw-r", picked.actions)
    assert picked.statistics.grounding_seconds is None
    result = siwr.solve(task, search="best-first")
    assert (result.search, result.sketch, result.subproblems) == ("best-first", None, [])
    assert result.statistics.grounding_seconds <= result.statistics.search_seconds
    assert siwr.validate(task, result.plan).cost == result.cost
    assert siwr.solve(task, "goal-count", shorten=True).cost <= siwr.solve(task, "goal-count").cost
    stuck = siwr.solve(task, STRICT, search="siw-r")
    assert (stuck.status, stuck.near_miss.rule) == ("stuck", "board")
    assert list(stuck.near_miss.failed) == ["aboard"]
    rescued = siwr.solve(task, STRICT, search="auto")
    assert siwr.validate(task, rescued.plan)
    assert rescued.notes
    assert siwr.Progress(0, 1, 2, {}, 0.5, "best-first", 7).estimate == 7


def evaluate_features():
    task, aboard = siwr.load_task(*FERRY), count(concept("on"))
    features = {"more": aboard + 2, "is_one": same_number(aboard, 1) & ~holds("empty-ferry")}
    evaluation = siwr.evaluate(task, siwr.Sketch(features), siwr.solve(task).plan[:1])
    assert (evaluation.values, list(evaluation.applicable_rules)) == (
        {"more": 3, "is_one": True},
        [],
    )


def learn(folder):
    domain, small, large = ARCHIVE
    tasks, rounds = [siwr.load_task(domain, path) for path in sorted(small.iterdir())], []
    learned = siwr.learn(
        tasks, width=2, time_limit=600, memory_limit=4096, seed=1, on_progress=rounds.append
    )
    assert learned.status == "solved"
    assert learned.solved == tuple(task.name for task in tasks)
    assert learned.failed == learned.left_out == learned.untried == ()
    assert learned.sketch == siwr.parse_sketch(learned.text)
    assert set(vars(rounds[-1])) >= {"rounds", "examples", "features", "rules", "solved", "seconds"}
    keys = {"status", "sketch", "rules", "features", "width", "solved", "failed", "seconds"}
    assert set(learned.to_dict()) >= keys
    (folder / "archive.sketch").write_text(learned.text)
    code, text = command("solve", domain, large, "--json", SIWR_SKETCHES=str(folder))
    assert (code, json.loads(text)["sketch"]) == (0, "archive-learned")
    output = folder / "ferry.txt"
    code, text = command("learn", *FERRY, "-o", output, "--width", 2, "--seed", 3, "--json")
    assert (code, json.loads(text)["sketch"]) == (0, output.read_text())


def use_the_command_line(folder):
    code, text = command("solve", *FERRY, "--search", "best-first", "--time-limit", "2m", "--json")
    entries = json.loads(text)
    assert (code, entries["search"], entries["subproblems"]) == (0, "best-first", [])
    assert entries["grounding_seconds"] >= 0
    assert "Search: siw-r" in command("solve", *FERRY, "--shorten", "--memory-limit", "2G")[1]
    sketch, partial = folder / "strict.txt", folder / "partial.plan"
    sketch.write_text(STRICT)
    code, text = command("solve", *FERRY, "--sketch", sketch, "--partial-plan", partial, "--json")
    assert (code, json.loads(text)["near_miss"]["rule"], partial.read_text()) == (12, "board", "")
    assert command("solve", *FERRY, "--sketch", sketch, "--search", "auto")[0] == 0
    assert command("solve", *FERRY, "--sketch", sketch, "--search", "best-first")[0] == 36
    assert command("solve", FERRY[0].parent, "--plan-dir", folder)[0] == 0
    assert siwr.validate(siwr.load_task(*FERRY), folder / "problem.plan")
    assert "Solution found." in command("example", "ferry")[1]


choose_the_search()
evaluate_features()
with tempfile.TemporaryDirectory() as scratch:
    learn(Path(scratch))
    use_the_command_line(Path(scratch))
