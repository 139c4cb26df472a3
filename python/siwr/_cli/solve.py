"""`siwr solve`."""

from __future__ import annotations

import os
import sys
from argparse import Namespace
from dataclasses import replace

from siwr._base.errors import UsageError
from siwr._base.files import check_writable, write_atomically
from siwr._base.memory import peak_bytes
from siwr._cli.arguments import is_pattern
from siwr._cli.budget import Budget, unread_result
from siwr._cli.output import EXIT_CODES, print_json
from siwr._cli.progress import ProgressLine
from siwr._engine.limits import LimitReached, checked_widths
from siwr._library.choice import GOAL_COUNT, is_bundled, load_sketch
from siwr._model.task import Task
from siwr._pddl import load_task
from siwr._solve import solve
from siwr._solve.result import Result
from siwr._validate.plans import format_plan


class _File:
    """A name that is never taken for PDDL text. `pathlib` would add a twentieth to start-up."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __fspath__(self) -> str:
        return self._name


def run(arguments: Namespace) -> int:
    budget = Budget(arguments.time_limit, arguments.memory_limit, arguments.started)
    checked_widths(arguments.min_width, arguments.max_width)
    problems = arguments.problems
    if len(problems) > 1 or arguments.plan_dir is not None or is_pattern(problems[0]):
        from siwr._cli import many  # one problem does not pay for the workers

        return many.run(arguments)
    arguments.problem = problems[0]
    _check_outputs(arguments)
    with ProgressLine("reading", arguments.started) as line:
        task, result = _solve_files(arguments, budget, line)
        line.phase("writing")
        plan_text = _write_plan(task, result, arguments.plan_file)
        statistics = replace(result.statistics, total_seconds=budget.elapsed())
        result = replace(result, statistics=statistics)
        error = _write_report(task, result, arguments)
    _print_result(result, plan_text, arguments)
    if error:
        print(f"siwr: error: {error}", file=sys.stderr)
    return error.exit_code if error else EXIT_CODES[result.status]


def _check_outputs(arguments: Namespace) -> None:
    """Refuse before the search what could not be written after it, or would replace an input."""
    taken = {"the domain": arguments.domain, "the problem": arguments.problem}
    if arguments.sketch is not None and not is_bundled(arguments.sketch):
        taken["the sketch"] = arguments.sketch
    for role, path in (("the plan file", arguments.plan_file), ("the report", arguments.report)):
        if path is None:
            continue
        check_writable(path)
        is_file = os.path.isfile(path) or not os.path.exists(path)
        for other_role, other in taken.items():
            if is_file and os.path.realpath(path) == os.path.realpath(other):
                raise UsageError(f"{role} would overwrite {other_role}", path)
        taken[role] = path


def _solve_files(
    arguments: Namespace, budget: Budget, line: ProgressLine
) -> tuple[Task | None, Result]:
    try:
        with budget.enforced():
            sketch = None if arguments.sketch is None else load_sketch(arguments.sketch)
            task = load_task(_File(arguments.domain), _File(arguments.problem))
    except LimitReached as limit:
        return None, unread_result(limit)
    line.phase("searching")
    return task, solve(
        task,
        sketch,
        max_width=arguments.max_width,
        min_width=arguments.min_width,
        time_limit=budget.seconds_left(),
        memory_limit=budget.mib_left(),
        on_progress=line.on_progress,
    )


def _write_plan(task: Task | None, result: Result, plan_file: str | None) -> str:
    """Write the plan to its file. Without a file, give the text to print."""
    if task is None or result.plan is None:
        return ""
    text = format_plan(task, result.plan)
    if plan_file is None:
        return text
    write_atomically(plan_file, text)
    return ""


def _write_report(task: Task | None, result: Result, arguments: Namespace) -> UsageError | None:
    """An error is handed back, so that the plan is still printed."""
    if arguments.report is not None:
        from siwr._report import format_report

        try:
            write_atomically(arguments.report, format_report(result, task, arguments.problem))
        except UsageError as error:
            return error
    return None


def _print_result(result: Result, plan_text: str, arguments: Namespace) -> None:
    if arguments.json:
        print_json(result.to_dict())
        return
    if arguments.trace:
        from siwr._cli.trace import format_trace

        print(format_trace(result), end="\n\n")
    print(plan_text + "\n".join(_summary(result, was_named=arguments.sketch is not None)))


def _summary(result: Result, was_named: bool) -> list[str]:
    """The statistics are worded as Fast Downward's are, for the parsers that read those."""
    statistics = result.statistics
    lines = [*result.notes]
    if result.sketch:
        name = result.sketch.name
        why = "no bundled sketch fits" if name == GOAL_COUNT else "picked, since it fits the domain"
        lines.append(f"Sketch: {name}" + ("" if was_named or result.notes else f" ({why})"))
    if result.plan is None:
        lines.append(str(result.reason))
    else:
        lines += ["Solution found.", f"Plan length: {len(result.plan)} step(s)."]
        lines.append(f"Plan cost: {result.cost}")
    lines.append(f"Subproblems: {len(result.subproblems)}")
    if result.subproblems:
        lines.append(f"Average width: {statistics.average_width:.2f}")
        lines.append(f"Maximum width: {statistics.max_width}")
    return [
        *lines,
        f"Expanded {statistics.expanded} state(s).",
        f"Generated {statistics.generated} state(s).",
        f"Search time: {statistics.search_seconds:.6f}s",
        f"Total time: {statistics.total_seconds:.6f}s",
        f"Peak memory: {peak_bytes() // 1024} KB",
    ]
