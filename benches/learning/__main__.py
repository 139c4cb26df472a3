"""`python -m benches.learning FOLDER`: prints a row of the table for each domain."""

from __future__ import annotations

import argparse
import json
import os
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

import siwr
from benches.learning.sets import Exercise, exercises
from siwr._library.bundled import pick

_SIWR = [sys.executable, "-m", "siwr"]
_COLUMNS = [
    "domain",
    "tasks",
    "status",
    "seconds",
    "MiB",
    "rules",
    "features",
    "width",
    "solved",
    "slowest",
    "cost",
]
#: After so many tests have failed, the larger ones count as failed too.
_MOST_FAILURES = 2


def _run(*words: object) -> tuple[dict[str, Any], float, int]:
    """The command's JSON, its seconds and its peak MiB."""
    started = time.monotonic()
    command = [*_SIWR, *map(str, words), "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        assert process.stdout
        output = process.stdout.read()
        usage = os.wait4(process.pid, 0)[2]
    return json.loads(output), time.monotonic() - started, usage.ru_maxrss // 1024


def _row(exercise: Exercise, folder: Path, seed: int) -> list[object]:
    name, training, (domain, problems) = exercise
    file = folder / f"{name}.sketch"
    limits = ["--time-limit", 180, "--memory-limit", 4096]
    learned, seconds, mib = _run(
        "learn", training.domain, *training.problems, "-o", file, "--seed", seed, *limits
    )
    times, failures, ours, written = [], 0, 0, 0
    for problem in problems:
        if failures == _MOST_FAILURES:
            break
        result, taken, _ = _run("solve", domain, problem, "--sketch", file, "--time-limit", 20)
        task = siwr.load_task(domain, problem)
        if result["status"] != "solved" or not siwr.validate(task, result["plan"]):
            print(f"{problem}: {result['status']}", file=sys.stderr)
            failures += 1
            continue
        times.append(taken)
        if (sketch := pick(task.domain)) and (bundled := siwr.solve(task, sketch, time_limit=30)):
            ours, written = ours + result["cost"], written + (bundled.cost or 0)
    return [
        name,
        len(training.problems),
        learned["status"],
        f"{seconds:.0f}",
        mib,
        learned["rules"],
        learned["features"],
        learned["width"],
        f"{len(times)}/{len(problems)}",
        f"{max(times):.1f}" if times else "-",
        f"{ours / written:.2f}" if written else "-",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where the sketches and the generated tasks go")
    parser.add_argument("--suite", type=Path, help="the folder of the competitions' tasks")
    parser.add_argument("--domains", nargs="+", help="only these")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    print(f"| {' | '.join(_COLUMNS)} |\n|---{'|--:' * (len(_COLUMNS) - 1)}|")
    for exercise in exercises(arguments.suite, arguments.folder / "tasks"):
        if not arguments.domains or exercise.name in arguments.domains:
            row = _row(exercise, arguments.folder, arguments.seed)
            print(f"| {' | '.join(map(str, row))} |", flush=True)


if __name__ == "__main__":
    main()
