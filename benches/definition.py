"""The options that define a benchmark, shared by the command and by the Lab experiment."""

import argparse
import math
import re
import shlex
import sys
from collections.abc import Callable
from pathlib import Path

from benches import BenchmarkError
from benches.job import Job
from benches.planners import BUILT_IN, Planner, from_command
from benches.process import Limits
from benches.suite import find_tasks
from benches.template import Template


class Parser(argparse.ArgumentParser):
    """Reads `@FILE` as further options, written as in a shell."""

    def convert_arg_line_to_args(self, arg_line: str) -> list[str]:
        try:
            return shlex.split(arg_line, comments=True)
        except ValueError as error:
            self.error(f"{error}: {arg_line}")


def positive(convert: Callable[[str], float]) -> Callable[[str], float]:
    def number(text: str) -> float:
        value = convert(text)
        if not 0 < value < math.inf:
            raise argparse.ArgumentTypeError(f"{text} is not a positive number")
        return value

    return number


def add_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("suite", type=Path, help="a folder of domain folders, or one domain folder")
    add("--domains", nargs="+", default=[], metavar="GLOB", help="only these domains or folders")
    add("--tasks", nargs="+", default=[], metavar="GLOB", help="only these FILEs or FOLDER/FILEs")
    add("--first", type=positive(int), metavar="N", help="only the first N tasks of each folder")
    add(
        "--planners",
        nargs="+",
        action="extend",
        default=[],
        choices=BUILT_IN,
        help="default: siwr, unless there is a --command",
    )
    add(
        "--command",
        nargs=2,
        action="append",
        default=[],
        metavar=("NAME", "TEMPLATE"),
        help="another planner, with {domain}, {problem}, {plan}, {name}, {python} and {here}",
    )
    add(
        "--pattern",
        nargs=3,
        action="append",
        default=[],
        metavar=("NAME", "COLUMN", "REGEX"),
        help="where that planner prints a statistic",
    )
    add("--validator", metavar="TEMPLATE", help="a second validator, which exits with 0 if valid")
    add("--time-limit", type=positive(float), default=60.0, metavar="SECONDS", help="default: 60")
    add("--memory-limit", type=positive(int), default=8192, metavar="MIB", help="default: 8192")


def jobs(options: argparse.Namespace) -> list[Job]:
    """Planners take turns task by task, so that a slow spell of the machine hits all alike."""
    planners = _planners(options)
    limits = Limits(options.time_limit, options.memory_limit)
    validator = None if options.validator is None else Template.parse(options.validator)
    tasks = find_tasks(options.suite, options.domains, options.tasks, options.first)
    return [Job(planner, task, limits, validator) for task in tasks for planner in planners]


def _planners(options: argparse.Namespace) -> list[Planner]:
    built_in = options.planners or ([] if options.command else ["siwr"])
    planners = [BUILT_IN[name](name) for name in built_in]
    for owner, _, _ in options.pattern:
        if owner not in dict(options.command):
            raise BenchmarkError(f"there is a --pattern for '{owner}', but no --command")
    for name, command in options.command:
        if not re.fullmatch(r"\w[\w.+-]*", name):
            raise BenchmarkError(f"a planner's name is letters, digits and . + - _, not '{name}'")
        if any(planner.name == name for planner in planners):
            raise BenchmarkError(f"two planners are named '{name}'")
        patterns = {column: regex for owner, column, regex in options.pattern if owner == name}
        planners.append(from_command(name, command, patterns))
    return list({planner.name: planner for planner in planners}.values())


def exit_with(main: Callable[[], int]) -> None:
    try:
        sys.exit(main())
    except (BenchmarkError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)
