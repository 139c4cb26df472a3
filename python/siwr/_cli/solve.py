"""`siwr solve`."""

from __future__ import annotations

from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from siwr._cli.budget import Budget, LimitReached
from siwr._cli.output import print_json
from siwr._files import check_writable, write_atomically
from siwr._limits import checked_width, peak_bytes
from siwr._pddl import load_task
from siwr._plans import format_plan
from siwr._result import Result, Status
from siwr._sketch_choice import GOAL_COUNT, load_sketch
from siwr._solve import solve
from siwr._task import Task

EXIT_CODES = {
    Status.SOLVED: 0,
    Status.UNSOLVABLE: 11,
    Status.STUCK: 12,
    Status.CYCLE: 12,
    Status.OUT_OF_MEMORY: 22,
    Status.OUT_OF_TIME: 23,
}


def run(arguments: Namespace) -> int:
    budget = Budget(arguments.time_limit, arguments.memory_limit, arguments.started)
    if arguments.max_width is not None:
        checked_width(arguments.max_width)
    if arguments.plan_file is not None:
        check_writable(arguments.plan_file)
    task, result = _solve_files(arguments, budget)
    plan_text = ""
    if task and result.plan is not None:
        plan_text = format_plan(task, result.plan)
    if plan_text and arguments.plan_file is not None:
        write_atomically(arguments.plan_file, plan_text)
        plan_text = ""
    result = replace(result, statistics=replace(result.statistics, total_seconds=budget.elapsed()))
    if arguments.json:
        print_json(result.to_dict())
    else:
        print(plan_text + "\n".join(_summary(result, was_named=arguments.sketch is not None)))
    return EXIT_CODES[result.status]


def _solve_files(arguments: Namespace, budget: Budget) -> tuple[Task | None, Result]:
    try:
        with budget.enforced():
            sketch = None if arguments.sketch is None else load_sketch(arguments.sketch)
            task = load_task(Path(arguments.domain), Path(arguments.problem))
    except LimitReached as limit:
        reason = f"{limit.status.replace('_', ' ').capitalize()} while reading the files."
        return None, Result(limit.status, reason=reason)
    return task, solve(
        task,
        sketch,
        max_width=arguments.max_width,
        time_limit=budget.seconds_left(),
        memory_limit=budget.mib_left(),
    )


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
