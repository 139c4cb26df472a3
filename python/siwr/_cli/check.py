"""`siwr check`."""

from __future__ import annotations

from argparse import Namespace

from siwr._base.errors import UsageError
from siwr._check import CheckReport, TaskReport, check
from siwr._check.witness import Subproblems
from siwr._check.wording import describe
from siwr._cli.budget import Budget
from siwr._cli.inputs import task_files
from siwr._cli.output import EXIT_CODES, print_json, showing_finished
from siwr._cli.progress import ProgressLine
from siwr._cli.tasks import load_tasks
from siwr._engine.limits import LimitReached, checked_width
from siwr._library.choice import load_sketch


def run(arguments: Namespace) -> int:
    budget = Budget(arguments.time_limit, arguments.memory_limit, arguments.started)
    if arguments.width is not None:
        checked_width(arguments.width)
    files = [] if arguments.domain is None else task_files(arguments.domain, arguments.problems)
    if not files and (arguments.width is not None or arguments.chain or arguments.samples):
        raise UsageError("--width, --chain and --samples need tasks: give a DOMAIN and a PROBLEM")
    with budget.watching_signals():
        with (
            showing_finished(CheckReport, lambda report: _print(report, arguments)),
            ProgressLine("checking", arguments.started) as line,
        ):
            report = _check_files(arguments, files, budget, line)
        _print(report, arguments)
        if report.limit and not report.failures and arguments.width is None:
            return EXIT_CODES[report.limit]
        return 0 if report else 1


def _print(report: CheckReport, arguments: Namespace) -> None:
    if arguments.json:
        print_json(report.to_dict())
    else:
        print(describe(report, arguments.chain))


def _check_files(
    arguments: Namespace, files: list[tuple[str, str]], budget: Budget, line: ProgressLine
) -> CheckReport:
    sketch = None
    try:
        with budget.enforced():
            sketch = load_sketch(arguments.sketch)
            tasks = load_tasks(files)
    except LimitReached as reached:
        limit = reached.status
        unread = (TaskReport(path, Subproblems(path), limit=limit) for _, path in files)
        name = sketch.name if sketch else arguments.sketch
        return CheckReport(name, tasks=tuple(unread), limit=limit, bound=arguments.width)
    return check(
        sketch,
        tasks,
        width=arguments.width,
        samples=arguments.samples,
        fail_fast=arguments.fail_fast,
        time_limit=budget.seconds_left(),
        memory_limit=budget.mib_left(),
        on_task=lambda number, name: line.details(f"task {number}/{len(tasks)}", name),
    )
