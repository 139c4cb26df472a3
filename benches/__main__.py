"""The command line: run a benchmark, or report on one that has run."""

import argparse
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from importlib.util import find_spec
from pathlib import Path

from benches import BenchmarkError, definition
from benches.job import Job
from benches.rows import Row, read_rows, record
from benches.tables import planner_names, ratio_table, summary_table

RESULTS = Path(__file__).with_name("results")


def parse_options() -> argparse.Namespace:
    parser = definition.Parser(prog="python -m benches", fromfile_prefix_chars="@")
    commands = parser.add_subparsers(required=True, metavar="{run,report}")
    running = commands.add_parser("run", help="run planners on a suite, then report")
    running.set_defaults(action=run)
    definition.add_options(running)
    running.add_argument("--csv", type=Path, help="default: a new file in benches/results/")
    running.add_argument("--keep", type=Path, metavar="FOLDER", help="keep plans and logs here")
    reporting = commands.add_parser("report", help="print the tables again from CSV files")
    reporting.set_defaults(action=lambda options: report(options.files, options))
    reporting.add_argument("files", nargs="+", type=Path, metavar="CSV")
    for command in (running, reporting):
        command.add_argument("--baseline", metavar="NAME", help="print ratios to this planner")
        command.add_argument("--plot", type=Path, metavar="FILE", help="cactus plot: png, svg, pdf")
    return parser.parse_args()


def run(options: argparse.Namespace) -> int:
    jobs = definition.jobs(options)
    check_report_options(options, [job.planner.name for job in jobs])
    path = options.csv or RESULTS / time.strftime(f"{options.suite.name}-%Y%m%d-%H%M%S.csv")
    for done, row in enumerate(record(run_jobs(jobs, options.keep), path), start=1):
        outcome = f"{row.status} {row.wall_seconds:.2f}s {row.note or ''}".strip()
        print(f"[{done}/{len(jobs)}] {row.task} {row.planner}: {outcome}", file=sys.stderr)
    print(f"Rows: {path}", file=sys.stderr)
    return report([path], options)


def run_jobs(jobs: Sequence[Job], keep: Path | None) -> Iterator[Row]:
    for job in jobs:
        with tempfile.TemporaryDirectory(prefix="siwr-bench-") as scratch:
            folder = (keep or Path(scratch)) / job.planner.name / job.task.name
            folder.mkdir(parents=True, exist_ok=True)
            yield job.run(folder)


def check_report_options(options: argparse.Namespace, planners: list[str]) -> None:
    if options.baseline and options.baseline not in planners:
        known = ", ".join(dict.fromkeys(planners))
        raise BenchmarkError(f"the baseline '{options.baseline}' is not one of {known}")
    if options.plot and not find_spec("matplotlib"):
        raise BenchmarkError("--plot needs matplotlib: pip install matplotlib")


def report(files: Sequence[Path], options: argparse.Namespace) -> int:
    rows = read_rows(files)
    check_report_options(options, planner_names(rows))
    print(summary_table(rows))
    if options.baseline:
        print(f"\nRelative to {options.baseline}:\n\n{ratio_table(rows, options.baseline)}")
    if options.plot:
        from benches.cactus import draw_cactus

        draw_cactus(rows, options.plot)
    return int(any(row.status == "invalid" for row in rows))


def main() -> int:
    options = parse_options()
    return int(options.action(options))


if __name__ == "__main__":
    definition.exit_with(main)
