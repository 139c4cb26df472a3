"""`siwr solve`."""

from __future__ import annotations

import os
import sys
from argparse import Namespace

from siwr._base.errors import UsageError
from siwr._base.files import check_writable, write_atomically
from siwr._base.records import replace
from siwr._cli.budget import Budget, unread_result
from siwr._cli.inputs import File, task_files
from siwr._cli.output import EXIT_CODES, as_flags, as_json, terminal_columns
from siwr._cli.plan_files import is_file, keeping_plans
from siwr._cli.progress import ProgressLine
from siwr._cli.summary import summary
from siwr._engine.limits import LimitReached, checked_limit, checked_widths, finished_before
from siwr._engine.status import Status
from siwr._library.choice import is_bundled, load_sketch
from siwr._model.task import Task
from siwr._pddl import load_task
from siwr._sketch import Sketch
from siwr._solve import chosen_search, solve
from siwr._solve.result import Result
from siwr._validate.plans import format_plan


def run(arguments: Namespace, columns: int | None = None) -> int:
    budget = Budget(arguments.time_limit, arguments.memory_limit, arguments.started)
    checked_widths(arguments.min_width, arguments.max_width)
    checked_limit(arguments.improve, "time limit")
    has_width = arguments.max_width is not None or arguments.min_width > 0
    chosen_search(arguments.search, has_width or arguments.sketch is not None)
    words, files = arguments.problems, task_files(arguments.domain, arguments.problems)
    is_one_file = len(files) == 1 and words in ([], [files[0][1]])
    # A pattern stands for many problems, unless it matches one and a flag is for one.
    if len(files) == 1 and len(words) == 1 and not is_one_file:
        is_one_file = any(
            [arguments.plan_file, arguments.partial_plan, arguments.trace, arguments.report]
        )
    if arguments.plan_dir is not None or not is_one_file:
        from siwr._cli import many  # one problem does not pay for the workers

        return many.run(arguments, files)
    [(arguments.domain, arguments.problem)] = files
    arguments.columns = columns
    _check_outputs(arguments)
    task, is_printed = None, False

    def conclude(result: Result) -> int:
        nonlocal is_printed
        statistics = replace(result.statistics, total_seconds=budget.elapsed())
        result = replace(result, statistics=statistics)
        text, code = _write(task, result, arguments)
        is_printed = True
        print(text, flush=True)
        return code

    with budget.watching_signals():
        finished = None
        try:
            with ProgressLine("reading", arguments.started) as line:
                try:
                    with budget.enforced():
                        sketch = None if arguments.sketch is None else load_sketch(arguments.sketch)
                        task = load_task(File(arguments.domain), File(arguments.problem))
                except LimitReached as limit:
                    finished = unread_result(limit)
                else:
                    line.phase("searching")
                    finished = _solve(task, sketch, arguments, budget, line)
            return conclude(finished)
        except KeyboardInterrupt as interrupt:
            last = finished if finished is not None else finished_before(interrupt)
            if isinstance(last, Result) and not is_printed and _is_worth_showing(last, arguments):
                conclude(last)
            raise


def _is_worth_showing(result: Result, arguments: Namespace) -> bool:
    """After Ctrl-C."""
    is_asked_for = arguments.trace or arguments.report or arguments.partial_plan
    return bool(is_asked_for) or result.status is not Status.INTERRUPTED


def _check_outputs(arguments: Namespace) -> None:
    """Refuse before the search what could not be written after it, or would replace an input."""
    taken = {"the domain": arguments.domain, "the problem": arguments.problem}
    if arguments.sketch is not None and not is_bundled(arguments.sketch):
        taken["the sketch"] = arguments.sketch
    outputs = {
        "the plan file": arguments.plan_file,
        "the partial plan": arguments.partial_plan,
        "the report": arguments.report,
        "the learned sketch": arguments.save_sketch,
    }
    for role, path in outputs.items():
        if path is None:
            continue
        check_writable(path)
        for other_role, other in taken.items():
            if is_file(path) and os.path.realpath(path) == os.path.realpath(other):
                raise UsageError(f"{role} would overwrite {other_role}", path)
        taken[role] = path


def _solve(
    task: Task, sketch: Sketch | None, arguments: Namespace, budget: Budget, line: ProgressLine
) -> Result:
    return solve(
        task,
        sketch,
        search=arguments.search,
        library=arguments.library,
        learning=arguments.learning,
        improve=arguments.improve,
        shorten=arguments.shorten,
        threads=arguments.threads,
        max_width=arguments.max_width,
        min_width=arguments.min_width,
        time_limit=budget.seconds_left(),
        memory_limit=budget.mib_left(),
        on_progress=line.on_progress,
        on_plan=None if arguments.improve is None else keeping_plans(task, arguments.plan_file),
    )


def _write(task: Task | None, result: Result, arguments: Namespace) -> tuple[str, int]:
    """Writes the files, and gives the text to print and the exit code."""
    result = replace(result, reason=result.reason and as_flags(result.reason))
    with ProgressLine("writing", arguments.started):
        plan_text = _write_plan(task, result, arguments.plan_file)
        if result.plan is None and arguments.partial_plan is not None:
            write_atomically(
                arguments.partial_plan, "".join(f"{step}\n" for step in result.actions)
            )
        if arguments.save_sketch is not None and result.sketch_text is not None:
            write_atomically(arguments.save_sketch, result.sketch_text)
        error = _write_report(task, result, arguments)
    if result.plan is None and arguments.plan_file and os.path.isfile(arguments.plan_file):
        print(
            f"siwr: warning: no plan was found, so {arguments.plan_file} is not from this run",
            file=sys.stderr,
        )
    if error:
        print(f"siwr: error: {error}", file=sys.stderr)
    code = error.exit_code if error else EXIT_CODES[result.status]
    if arguments.json:
        return as_json(result.to_dict()), code
    text = plan_text + "\n".join(summary(result, arguments, code))
    if arguments.trace:
        from siwr._cli.trace import format_trace

        text = f"{format_trace(result, arguments.columns or terminal_columns())}\n\n{text}"
    return text, code


def _write_plan(task: Task | None, result: Result, plan_file: str | None) -> str:
    """Write the plan to its file. Without a file, give the text to print."""
    if task is None or result.plan is None:
        return ""
    text = format_plan(task, result.plan, result.cost)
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
