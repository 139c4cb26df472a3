"""The commands and their flags."""

from __future__ import annotations

import argparse
import re
from collections.abc import Sequence

from siwr._base.errors import UsageError, near_match
from siwr._base.hints import Any, NoReturn

_SKETCH_HELP = "a bundled name, a file in siwr's or dlplan's format, goal-count (SIW) or none (IW)"


#: For a flag, those that do its job in other commands.
_COUNTERPARTS = {
    "--width": ["--max-width"],
    "--max-width": ["--width"],
    "--plan": ["--plan-file"],
    "--plan-file": ["--plan", "--output"],
    "--output": ["--plan-file"],
    "-o": ["--plan-file"],
    "--timeout": ["--time-limit"],
}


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
        # The first way is quicker, but leaves over the files that come after a flag.
        for parse in (parser.parse_known_args, parser.parse_known_intermixed_args):
            arguments, unknown = parse(words[1:], argparse.Namespace(command=words[0]))
            if not unknown:
                return arguments
        parser.error(
            f"unrecognized arguments: {' '.join(unknown)}{_spelling_hint(unknown, words[0])}"
        )
    from siwr._engine.job import VERSION  # a command that needs no core does not load it

    parser = Parser("siwr", description="A planner that follows policy sketches.", **style)
    parser.add_argument("--version", action="version", version=f"siwr {VERSION}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, (summary, add_arguments) in COMMANDS.items():
        add_arguments(commands.add_parser(name, help=summary, **style))
    return parser.parse_args(words)


def _flags_of(command: str) -> list[str]:
    parser = Parser(add_help=False)
    COMMANDS[command][1](parser)
    return re.findall(r"\[(--?[a-z-]+)", parser.format_usage()) + ["--output"] * (
        "[-o" in parser.format_usage()
    )


def _spelling_hint(unknown: list[str], command: str) -> str:
    flag = next((word.partition("=")[0] for word in unknown if word.startswith("-")), None)
    if flag is None:
        return ""
    own = _flags_of(command)
    owners = [f"`siwr {other}`" for other in COMMANDS if flag in _flags_of(other)]
    hint = f"; {flag} belongs to {' and '.join(owners)}" if owners else ""
    if flag == "--sketch" and command in ("check", "convert"):
        return f"{hint}; here the sketch is the first argument"
    if flag in ("--plan", "--plan-file") and command == "validate":
        return f"{hint}; here the plan is the third argument"
    meant = [each for each in _COUNTERPARTS.get(flag, ()) if each in own]
    return hint + (f"; did you mean '{meant[0]}'?" if meant else near_match(flag, own))


def _add_task(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("domain", metavar="DOMAIN", help="the PDDL domain file")
    parser.add_argument("problem", metavar="PROBLEM", help="the PDDL problem file")


def _add_sketch(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--sketch", metavar="NAME|FILE", help=f"{_SKETCH_HELP}; by default the one that fits"
    )


def _add_limits(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--time-limit", metavar="SECONDS", help="wall-clock time; also like 30m or 2h"
    )
    parser.add_argument("--memory-limit", metavar="MIB", help="for the whole process; also like 2G")


def _add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print the result as JSON")


def _positive(word: str) -> int:
    if not word.isdecimal() or not int(word):
        raise argparse.ArgumentTypeError(f"expected a whole number from 1 up, not '{word}'")
    return int(word)


def _add_threads(parser: argparse.ArgumentParser, default: str) -> None:
    parser.add_argument(
        "--threads", type=_positive, metavar="N", help=f"work on N cores; by default {default}"
    )


def _solve(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "domain",
        metavar="DOMAIN",
        help="the PDDL domain file, or a folder with the problems' domain files",
    )
    parser.add_argument(
        "problems", metavar="PROBLEM", nargs="*", help="the PDDL problem files, or folders of them"
    )
    _add_sketch(parser)
    parser.add_argument(
        "--search",
        choices=["auto", "siw-r", "best-first"],
        help="auto never gives up, and is the default unless a sketch or a width is given",
    )
    parser.add_argument(
        "--no-library",
        dest="library",
        action="store_false",
        help="pick none of the bundled sketches, and none from SIWR_SKETCHES",
    )
    parser.add_argument(
        "--no-learning", dest="learning", action="store_false", help="learn no sketch while solving"
    )
    parser.add_argument(
        "--save-sketch", metavar="FILE", help="if a sketch is learned, write it here"
    )
    parser.add_argument(
        "--improve", metavar="SECONDS", help="after the first plan, look so long for cheaper ones"
    )
    parser.add_argument(
        "--shorten", action="store_true", help="make any plan cheaper for a second or so"
    )
    parser.add_argument(
        "--max-width", type=int, metavar="K", help="the greatest k of IW(k); usually 2"
    )
    parser.add_argument("--min-width", type=int, default=0, metavar="K", help="the first k to try")
    parser.add_argument("--plan-file", metavar="FILE", help="write the plan here")
    parser.add_argument(
        "--partial-plan", metavar="FILE", help="without a plan, write the actions so far here"
    )
    parser.add_argument("--plan-dir", metavar="FOLDER", help="write a plan for each problem here")
    parser.add_argument(
        "--jobs", type=_positive, default=1, metavar="N", help="solve N problems at a time"
    )
    _add_threads(parser, "all, shared out among the jobs")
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
    parser.add_argument(
        "--samples",
        type=_positive,
        metavar="N",
        help="for large tasks: only run SIW_R N times on each",
    )
    parser.add_argument("--fail-fast", action="store_true", help="stop at the first failure")
    _add_limits(parser)
    _add_json(parser)


def _learn(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("domain", metavar="DOMAIN", help="the PDDL domain file")
    parser.add_argument(
        "problems",
        metavar="PROBLEM",
        nargs="*",
        help="small tasks to learn from, or folders of them",
    )
    parser.add_argument(
        "-o", "--output", metavar="FILE", help="write the sketch here, and do not print it"
    )
    parser.add_argument(
        "--width",
        type=int,
        default=2,
        metavar="K",
        help="the greatest width to settle for; by default 2",
    )
    parser.add_argument(
        "--seed", type=int, default=0, metavar="N", help="another may give another sketch"
    )
    _add_threads(parser, "all")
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
    "learn": ("learn a sketch from small tasks of a domain", _learn),
    "validate": ("check a plan", _validate),
    "check": ("check a sketch: termination, and on tasks its width and dead ends", _check),
    "features": ("show a sketch's features, concepts and roles in a state", _features),
    "sketches": ("list the bundled sketches and your own, or print one", _sketches),
    "convert": ("turn a sketch from dlplan's format into siwr's, or back", _convert),
    "example": ("solve a small task that comes with siwr", _example),
}
