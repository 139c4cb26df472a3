"""The commands and their flags."""

from __future__ import annotations

import argparse
import os
from collections.abc import Sequence
from typing import Any, NoReturn

from siwr._base.errors import UsageError

_SKETCH_HELP = "a bundled name, a file in siwr's or dlplan's format, goal-count (SIW) or none (IW)"


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message}\n{self.format_usage().rstrip()}")


def _formatter(prog: str) -> argparse.HelpFormatter:
    """With no width given, argparse would import `shutil` in every run to measure the terminal."""
    return argparse.HelpFormatter(prog, width=80)


def parse_arguments(words: Sequence[str]) -> argparse.Namespace:
    # Abbreviations would break as soon as a new flag began the same way.
    style: dict[str, Any] = {"allow_abbrev": False, "formatter_class": _formatter}
    if words and words[0] in COMMANDS:
        # A parser of its own is quicker to build, and lets flags stand between the files.
        summary, add_arguments = COMMANDS[words[0]]
        parser = Parser(f"siwr {words[0]}", description=summary, **style)
        add_arguments(parser)
        return parser.parse_intermixed_args(words[1:], argparse.Namespace(command=words[0]))
    from siwr._engine.job import VERSION  # a command that needs no core does not load it

    parser = Parser("siwr", description="A planner that follows policy sketches.", **style)
    parser.add_argument("--version", action="version", version=f"siwr {VERSION}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, (summary, add_arguments) in COMMANDS.items():
        add_arguments(commands.add_parser(name, help=summary, **style))
    return parser.parse_args(words)


def is_pattern(word: str) -> bool:
    """Whether it has wildcards that the shell left, as those of Windows do."""
    return ("*" in word or "?" in word) and not os.path.lexists(word)


def _add_task(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("domain", metavar="DOMAIN", help="the PDDL domain file")
    parser.add_argument("problem", metavar="PROBLEM", help="the PDDL problem file")


def _add_sketch(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--sketch", metavar="NAME|FILE", help=f"{_SKETCH_HELP}; by default the one that fits"
    )


def _add_limits(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--time-limit", type=float, metavar="SECONDS", help="wall-clock time")
    parser.add_argument("--memory-limit", type=float, metavar="MIB", help="for the whole process")


def _add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print the result as JSON")


def _job_count(word: str) -> int:
    if not word.isdecimal() or not int(word):
        raise argparse.ArgumentTypeError(f"expected a whole number from 1 up, not '{word}'")
    return int(word)


def _solve(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("domain", metavar="DOMAIN", help="the PDDL domain file")
    parser.add_argument("problems", metavar="PROBLEM", nargs="+", help="the PDDL problem files")
    _add_sketch(parser)
    parser.add_argument(
        "--max-width", type=int, metavar="K", help="the greatest k of IW(k); usually 2"
    )
    parser.add_argument("--min-width", type=int, default=0, metavar="K", help="the first k to try")
    parser.add_argument("--plan-file", metavar="FILE", help="write the plan here")
    parser.add_argument("--plan-dir", metavar="FOLDER", help="write a plan for each problem here")
    parser.add_argument(
        "--jobs", type=_job_count, default=1, metavar="N", help="solve N problems at a time"
    )
    parser.add_argument("--trace", action="store_true", help="print a table of the subproblems")
    parser.add_argument("--report", metavar="FILE.html", help="write a page about the search")
    _add_limits(parser)
    _add_json(parser)


def _validate(parser: argparse.ArgumentParser) -> None:
    _add_task(parser)
    parser.add_argument("plan", metavar="PLAN", help="the plan file")
    _add_json(parser)


def _check(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("sketch", metavar="SKETCH", help=_SKETCH_HELP)
    parser.add_argument("domain", metavar="DOMAIN", nargs="?", help="the PDDL domain file")
    parser.add_argument("problems", metavar="PROBLEM", nargs="*", help="small tasks to explore")
    parser.add_argument("--width", type=int, metavar="K", help="fail if a width is greater")
    parser.add_argument("--chain", action="store_true", help="show an admissible chain")
    _add_limits(parser)
    _add_json(parser)


def _features(parser: argparse.ArgumentParser) -> None:
    _add_task(parser)
    _add_sketch(parser)
    parser.add_argument("--plan", metavar="FILE", help="look at the state after this plan")
    parser.add_argument("--steps", type=int, metavar="N", help="take only its first N steps")
    _add_json(parser)


def _sketches(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", nargs="?", help="print this one's file")


def _convert(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("sketch", metavar="SKETCH", help="a bundled name or a file")
    parser.add_argument(
        "--to", choices=["siwr", "dlplan"], help="by default the format that SKETCH is not in"
    )
    parser.add_argument("-o", "--output", metavar="FILE", help="write here, and print nothing")


def _example(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "name", metavar="NAME", nargs="?", default="grid", help="its domain; by default grid"
    )


COMMANDS = {
    "solve": ("find a plan for each problem", _solve),
    "validate": ("check a plan", _validate),
    "check": ("check a sketch: termination, and on tasks its width and dead ends", _check),
    "features": ("show a sketch's features, concepts and roles in a state", _features),
    "sketches": ("list the bundled sketches, or print one", _sketches),
    "convert": ("turn a sketch from dlplan's format into siwr's, or back", _convert),
    "example": ("solve a small task that comes with siwr", _example),
}
