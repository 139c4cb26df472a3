"""`siwr check`."""

from __future__ import annotations

from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from siwr._base.errors import UsageError
from siwr._check import CheckReport, TaskReport, check
from siwr._check.witness import Subproblems
from siwr._check.wording import describe
from siwr._cli.budget import Budget
from siwr._cli.output import EXIT_CODES, print_json
from siwr._cli.progress import ProgressLine
from siwr._engine.limits import LimitReached, checked_width
from siwr._library.choice import load_sketch
from siwr._model.task import Task
from siwr._pddl import load_domain, load_task


def run(arguments: Namespace) -> int:
    budget = Budget(arguments.time_limit, arguments.memory_limit, arguments.started)
    if arguments.width is not None:
        checked_width(arguments.width)
    if not arguments.problems:
        if arguments.domain is not None:
            raise UsageError("a DOMAIN needs at least one PROBLEM after it")
        if arguments.width is not None or arguments.chain:
            raise UsageError("--width and --chain need tasks: give a DOMAIN and a PROBLEM")
    with ProgressLine("checking", arguments.started):
        report = _check_files(arguments, budget)
    if arguments.json:
        print_json(report.to_dict())
    else:
        print(describe(report, arguments.chain))
    if report.limit and not report.failures and arguments.width is None:
        return EXIT_CODES[report.limit]
    return 0 if report else 1


def _check_files(arguments: Namespace, budget: Budget) -> CheckReport:
    sketch = None
    try:
        with budget.enforced():
            sketch = load_sketch(arguments.sketch)
            tasks = _load_tasks(arguments.domain, arguments.problems)
    except LimitReached as reached:
        limit = reached.status
        unread = (TaskReport(path, Subproblems(path), limit=limit) for path in arguments.problems)
        name = sketch.name if sketch else arguments.sketch
        return CheckReport(name, tasks=tuple(unread), limit=limit, bound=arguments.width)
    return check(
        sketch,
        tasks,
        width=arguments.width,
        time_limit=budget.seconds_left(),
        memory_limit=budget.mib_left(),
    )


def _load_tasks(domain_path: str | None, paths: list[str]) -> list[Task]:
    """Each is named by its path, since generated problems often share one name."""
    if domain_path is None:
        return []
    domain = load_domain(Path(domain_path))
    return [replace(load_task(domain, Path(path)), name=path) for path in paths]
