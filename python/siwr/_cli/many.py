"""`siwr solve` with many problems."""

from __future__ import annotations

import os
import sys
from argparse import Namespace
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from siwr._base.errors import UsageError
from siwr._base.files import write_atomically
from siwr._base.memory import shared_ceiling
from siwr._cli.budget import ending_time_on_signals
from siwr._cli.inputs import File, check_sketch_output
from siwr._cli.output import error_object, print_json, terminal_columns
from siwr._cli.plan_files import prepare_plan_files
from siwr._cli.pool import Pool
from siwr._cli.progress import ProgressLine
from siwr._cli.sharing import SharedSketches
from siwr._cli.summary import saving_advice
from siwr._cli.task_table import TaskTable
from siwr._cli.worker import Outcome, Settings
from siwr._engine.job import checked_threads
from siwr._library.choice import is_bundled, load_sketch
from siwr._pddl import load_domain


def run(arguments: Namespace, files: list[tuple[str, str]]) -> int:
    _refuse_single_task_flags(arguments)
    problems, domains = [problem for _, problem in files], {domain for domain, _ in files}
    jobs = min(arguments.jobs, len(files))
    with ProgressLine("reading", arguments.started) as line:
        domain = load_domain(File(files[0][0])) if len(domains) == 1 else None
        sketch = None if arguments.sketch is None else load_sketch(arguments.sketch)
        plan_files = _plan_files(arguments, problems, domains)
        # Two runs of one problem could not tell their files apart.
        is_live, counts = arguments.improve is not None, Counter(problems)
        live = zip(problems, plan_files or [], strict=False)
        settings = Settings(
            domain,
            sketch,
            arguments.search,
            arguments.library,
            arguments.learning,
            arguments.improve,
            arguments.shorten,
            checked_threads(arguments.threads, jobs),
            arguments.min_width,
            arguments.max_width,
            arguments.time_limit,
            arguments.memory_limit,
            shared_ceiling() // jobs,
            {problem: path for problem, path in live if is_live and counts[problem] == 1},
        )
        line.phase("solving")
        table = TaskTable(problems, plan_files or [], terminal_columns())
        shared = SharedSketches([domain for domain, _ in files], arguments.sketch is None)
        exit_code = 0
        with (
            Pool(settings, files, jobs, shared.sketch_for) as pool,
            ending_time_on_signals(pool.end_time),
        ):
            for entries in _in_order(pool, problems, plan_files, shared, line):
                exit_code = exit_code or entries["exit_code"]
                with line.paused():
                    for warning in entries.get("warnings", ()):
                        print(f"siwr: warning: {warning}", file=sys.stderr)
                    if entries["status"] == "error":
                        print(f"siwr: error: {entries['reason']}", file=sys.stderr)
                    if arguments.json:
                        print_json(entries)
                    else:
                        table.print_row(entries)
    learned = shared.first()
    if arguments.save_sketch is not None and learned is not None:
        write_atomically(arguments.save_sketch, learned)
    if not arguments.json:
        table.print_summary(saving_advice(learned is not None, arguments.save_sketch))
    return exit_code


def _refuse_single_task_flags(arguments: Namespace) -> None:
    if arguments.plan_file is not None:
        raise UsageError("--plan-file is for one problem; for several, give only --plan-dir")
    flags = {
        "--trace": arguments.trace or None,
        "--report": arguments.report,
        "--partial-plan": arguments.partial_plan,
    }
    for flag, value in flags.items():
        if value is not None:
            raise UsageError(f"{flag} is for one problem, without --plan-dir")


def _plan_files(
    arguments: Namespace, problems: Sequence[str], domains: set[str]
) -> list[str] | None:
    inputs = [*domains, *problems]
    if arguments.sketch is not None and not is_bundled(arguments.sketch):
        inputs.append(arguments.sketch)
    if arguments.save_sketch is not None:
        check_sketch_output(arguments.save_sketch, inputs)
    if arguments.plan_dir is None and arguments.json:
        return None
    return prepare_plan_files(arguments.plan_dir or "", problems, inputs)


def _in_order(
    pool: Pool,
    problems: Sequence[str],
    plan_files: Sequence[str] | None,
    shared: SharedSketches,
    line: ProgressLine,
) -> Iterator[dict[str, Any]]:
    """Each task's JSON object. A plan is saved at once, even if its turn to print is far off."""
    held: dict[int, dict[str, Any]] = {}
    #: For each finished problem that is not printed yet, the sketch that it was given.
    given: dict[int, str | None] = {}
    turn, solved = 0, set()
    line.details(f"0/{len(problems)} done")
    for place, outcome in pool.outcomes():
        # If a limit ends the second run of a problem, the plan of its first still stands.
        if outcome.plan_text is not None or place not in solved:
            plan_file = plan_files[place] if plan_files else None
            held[place] = {"problem": problems[place], **_saved(outcome, plan_file)}
        solved.update([place] * (held[place]["status"] == "solved"))
        given[place] = outcome.shared_sketch
        if outcome.learned_sketch is not None:
            shared.offer(place, outcome.learned_sketch)
        for other in list(given) if outcome.learned_sketch else [place]:
            if given[other] != shared.sketch_for(other):
                del given[other]
                pool.submit(other)
        while turn in given:
            del given[turn]
            yield held.pop(turn)
            turn += 1
        waited_for = map(os.path.basename, problems[turn : turn + 1])
        line.details(
            f"{turn + len(given)}/{len(problems)} done", f"{len(solved)} solved", *waited_for
        )


def _saved(outcome: Outcome, plan_file: str | None) -> dict[str, Any]:
    if plan_file is None:
        return outcome.entries
    if outcome.plan_text is None:
        stale = [f"no plan was found, so {plan_file} is not from this run"] * os.path.isfile(
            plan_file
        )
        warnings = [*outcome.entries.get("warnings", ()), *stale]
        return outcome.entries | {"warnings": warnings} if warnings else outcome.entries
    try:
        write_atomically(plan_file, outcome.plan_text)
    except UsageError as error:
        return outcome.entries | error_object(error)
    return outcome.entries | {"plan_file": plan_file}
