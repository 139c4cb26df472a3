"""`siwr solve` with many problems."""

from __future__ import annotations

import glob
import os
import sys
from argparse import Namespace
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from siwr._base.errors import UsageError
from siwr._base.files import write_atomically
from siwr._cli.arguments import is_pattern
from siwr._cli.output import error_object, print_json
from siwr._cli.plan_files import prepare_plan_files
from siwr._cli.pool import Pool
from siwr._cli.progress import ProgressLine
from siwr._cli.worker import Outcome, Settings
from siwr._library.choice import is_bundled, load_sketch
from siwr._pddl import load_domain

#: Each column of numbers: its heading, its JSON key and its format.
_NUMBERS = [
    ("length", "length", ""),
    ("cost", "cost", ""),
    ("width", "max_width", ""),
    ("expanded", "expanded", ""),
    ("seconds", "total_seconds", ".2f"),
]


def run(arguments: Namespace) -> int:
    _refuse_single_task_flags(arguments)
    problems = [path for word in arguments.problems for path in _expanded(word)]
    with ProgressLine("reading", arguments.started) as line:
        settings = Settings(
            load_domain(Path(arguments.domain)),
            None if arguments.sketch is None else load_sketch(arguments.sketch),
            arguments.min_width,
            arguments.max_width,
            arguments.time_limit,
            arguments.memory_limit,
        )
        plan_files = _plan_files(arguments, problems)
        line.phase("solving")
        table = _Table(problems)
        exit_code = 0
        with Pool(settings, problems, arguments.jobs) as pool:
            for entries in _in_order(pool, problems, plan_files, line):
                exit_code = exit_code or entries["exit_code"]
                with line.paused():
                    if entries["status"] == "error":
                        print(f"siwr: error: {entries['reason']}", file=sys.stderr)
                    if arguments.json:
                        print_json(entries)
                    else:
                        table.print_row(entries)
    if not arguments.json:
        table.print_summary()
    return exit_code


def _refuse_single_task_flags(arguments: Namespace) -> None:
    if arguments.plan_file is not None:
        raise UsageError("--plan-file is for one problem; for several, give only --plan-dir")
    for flag, is_given in ("--trace", arguments.trace), ("--report", arguments.report is not None):
        if is_given:
            raise UsageError(f"{flag} is for one problem, without --plan-dir")


def _expanded(word: str) -> list[str]:
    """A pattern that matches nothing stays, to be reported as a missing file."""
    return (sorted(glob.glob(word, recursive=True)) if is_pattern(word) else []) or [word]


def _plan_files(arguments: Namespace, problems: Sequence[str]) -> list[str] | None:
    if arguments.plan_dir is None and arguments.json:
        return None
    inputs = [arguments.domain, *problems]
    if arguments.sketch is not None and not is_bundled(arguments.sketch):
        inputs.append(arguments.sketch)
    return prepare_plan_files(arguments.plan_dir or "", problems, inputs)


def _in_order(
    pool: Pool, problems: Sequence[str], plan_files: Sequence[str] | None, line: ProgressLine
) -> Iterator[dict[str, Any]]:
    """Each task's JSON object. A plan is saved at once, even if its turn to print is far off."""
    held: dict[int, dict[str, Any]] = {}
    turn = solved = 0
    line.details(f"0/{len(problems)} done")
    for done, (place, outcome) in enumerate(pool.outcomes(), 1):
        plan_file = plan_files[place] if plan_files else None
        held[place] = {"problem": problems[place], **_saved(outcome, plan_file)}
        solved += held[place]["status"] == "solved"
        while turn in held:
            yield held.pop(turn)
            turn += 1
        waited_for = map(os.path.basename, problems[turn : turn + 1])
        line.details(f"{done}/{len(problems)} done", f"{solved} solved", *waited_for)


def _saved(outcome: Outcome, plan_file: str | None) -> dict[str, Any]:
    if outcome.plan_text is None or plan_file is None:
        return outcome.entries
    try:
        write_atomically(plan_file, outcome.plan_text)
    except UsageError as error:
        return outcome.entries | error_object(error)
    return outcome.entries | {"plan_file": plan_file}


class _Table:
    """Its widths are fixed beforehand, so that each row can be printed when it is known."""

    def __init__(self, problems: Sequence[str]) -> None:
        self._name_width = max(map(len, ["problem", *problems]))
        self._statuses: Counter[str] = Counter()
        self._sketches: Counter[str] = Counter()

    def print_row(self, entries: dict[str, Any]) -> None:
        if not self._statuses:
            self._print("problem", "status", [heading for heading, _, _ in _NUMBERS], "plan")
        self._statuses[entries["status"]] += 1
        if "sketch" in entries:
            self._sketches[entries["sketch"]] += 1
        numbers = [format(entries[key], how) if key in entries else "-" for _, key, how in _NUMBERS]
        self._print(entries["problem"], entries["status"], numbers, entries.get("plan_file", "-"))

    def print_summary(self) -> None:
        print()
        if self._sketches:
            print(f"Sketch: {_tally(self._sketches)}")
        failures = Counter(
            {status: n for status, n in self._statuses.items() if status != "solved"}
        )
        others = f" Not solved: {_tally(failures)}." if failures else ""
        print(f"Solved {self._statuses['solved']} of {self._statuses.total()}.{others}")

    def _print(self, problem: str, status: str, numbers: Sequence[str], plan: str) -> None:
        cells = [problem.ljust(self._name_width), status.ljust(len("out_of_memory"))]
        print(*cells, *(number.rjust(8) for number in numbers), plan, sep="  ", flush=True)


def _tally(counts: Counter[str]) -> str:
    return ", ".join(f"{name} ({count})" for name, count in counts.items())
