"""`siwr learn`."""

from __future__ import annotations

import sys
from argparse import Namespace

from siwr._base.errors import UsageError
from siwr._base.files import write_atomically
from siwr._base.text import counted
from siwr._cli.budget import Budget, unread_result
from siwr._cli.inputs import check_sketch_output, task_files
from siwr._cli.output import EXIT_CODES, print_json, showing_finished
from siwr._cli.progress import ProgressLine
from siwr._cli.tasks import load_tasks
from siwr._engine.limits import LimitReached, checked_width
from siwr._engine.status import Status, format_status
from siwr._learn import learn
from siwr._learn.result import Learned, LearningProgress


def run(arguments: Namespace) -> int:
    budget = Budget(arguments.time_limit, arguments.memory_limit, arguments.started)
    checked_width(arguments.width)
    files = task_files(arguments.domain, arguments.problems)
    if arguments.output is not None:
        check_sketch_output(arguments.output, [path for pair in files for path in pair])
    with budget.watching_signals():
        return _learn_files(files, arguments, budget)


def _learn_files(files: list[tuple[str, str]], arguments: Namespace, budget: Budget) -> int:
    learned = None
    try:
        with (
            showing_finished(Learned, lambda learned: _deliver(learned, arguments)),
            ProgressLine("reading", arguments.started) as line,
        ):
            with budget.enforced():
                tasks = load_tasks(files)
            line.phase("learning")
            learned = learn(
                tasks,
                width=arguments.width,
                time_limit=budget.seconds_left(),
                memory_limit=budget.mib_left(),
                seed=arguments.seed,
                threads=arguments.threads,
                on_progress=lambda progress: _show(progress, len(tasks), line),
            )
        _deliver(learned, arguments)
    except LimitReached as reached:
        reason = unread_result(reached).reason
        print(reason, file=sys.stderr)
        if arguments.json:
            print_json({"status": reached.status.value, "reason": reason})
        return EXIT_CODES[reached.status]
    except KeyboardInterrupt:  # minutes of learning are worth a second attempt
        if learned is not None:
            _deliver(learned, arguments)
        raise
    return EXIT_CODES[learned.status]


def _show(progress: LearningProgress, tasks: int, line: ProgressLine) -> None:
    details = (
        f"round {progress.rounds + 1}",
        f"best so far: {counted(progress.rules, 'rule')}, {progress.solved:,} of {tasks:,} solved",
        counted(progress.examples, "example"),
        counted(progress.features, "feature"),
    )
    line.details(*details)
    # A log has no line to redraw, and a minute of silence there looks like a hang.
    if not sys.stderr.isatty():
        print("; ".join(details), file=sys.stderr, flush=True)


def _deliver(learned: Learned, arguments: Namespace) -> None:
    """The sketch alone goes to stdout, so that it can be redirected into a file."""
    try:
        if arguments.output is not None:
            write_atomically(arguments.output, learned.text)
    except UsageError:
        print(learned.text, end="", file=sys.stderr)  # so that the work is not lost
        raise
    if arguments.json:
        print_json(learned.to_dict() | {"output": arguments.output})
    elif arguments.output is None:
        print(learned.text, end="", flush=True)
        print(_summary(learned), file=sys.stderr)
    else:
        print(f"{_summary(learned)}\nWrote {arguments.output}.")


def _summary(learned: Learned) -> str:
    sketch, solved = learned.sketch, len(learned.solved)
    total = solved + len(learned.failed) + len(learned.left_out) + len(learned.untried)
    size = f"{counted(len(sketch.rules), 'rule')} over {counted(len(sketch.features), 'feature')}"
    lines = [
        f"Learned {size} in {learned.seconds:.1f} s.",
        f"The sketch solves {solved:,} of {counted(total, 'task')}.",
    ]
    if learned.status not in (Status.SOLVED, Status.STUCK):
        lines.insert(
            0, f"{format_status(learned.status).capitalize()}: this is the best sketch so far."
        )
    groups = {
        "It fails on": [str(task) for task in learned.failed],
        "Left out, since no plan was found": learned.left_out,
        "Not tried": learned.untried,
    }
    for title, entries in groups.items():
        lines += [f"{title}:", *(f"  {entry}" for entry in entries)] if entries else []
    return "\n".join(lines)
