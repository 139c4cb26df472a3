"""The planners: how to start each, and how to read its statistics."""

import json
import re
import shlex
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from importlib.util import find_spec
from pathlib import Path
from statistics import fmean
from sysconfig import get_path
from typing import Any

from benches import BenchmarkError
from benches.template import Template

STATISTICS: dict[str, Callable[[str], Any]] = {
    "search_seconds": float,
    "expanded": int,
    "generated": int,
    "average_width": float,
    "max_width": lambda text: round(float(text)),
    "sketch": str,
}

FAST_DOWNWARD_PATTERNS = {
    "search_seconds": r"Search time: ([\d.e+-]+)s",
    "expanded": r"Expanded (\d+) state",
    "generated": r"Generated (\d+) state",
}
LAPKT_PATTERNS = {
    "search_seconds": r"^Total time: ([\d.e+-]+)",
    "expanded": r"^Nodes expanded during search: (\d+)",
    "generated": r"^Nodes generated during search: (\d+)",
}


@dataclass(frozen=True)
class Planner:
    """Without `patterns`, the statistics are a line of JSON, as `siwr solve --json` prints it.

    A pattern's last match counts, unless the planner reports each of its `phases` separately.
    """

    name: str
    template: Template
    patterns: Mapping[str, str] = field(default_factory=dict)
    phases: bool = False

    def statistics(self, output: str) -> dict[str, Any]:
        if not self.patterns:
            return _json_statistics(_last_json_object(output))
        found = {}
        for column, pattern in self.patterns.items():
            texts = re.findall(pattern, output, re.MULTILINE)
            try:
                values = [STATISTICS[column](text) for text in texts]
            except ValueError:
                continue  # Such as the "nan" of an average over nothing.
            if values:
                found[column] = sum(values) if self.phases else values[-1]
        return found


def _json_statistics(report: dict[str, Any]) -> dict[str, Any]:
    found = {column: report[column] for column in STATISTICS if column in report}
    if subproblems := report.get("subproblems"):
        found["paper_width"] = fmean(max(1, part["width"]) for part in subproblems)
    return found


def _last_json_object(output: str) -> dict[str, Any]:
    for start in reversed(list(re.finditer(r"^\{", output, re.MULTILINE))):
        try:
            return dict(json.JSONDecoder().raw_decode(output, start.start())[0])
        except ValueError:
            continue  # Cut short by a limit.
    return {}


def from_command(name: str, command: str, patterns: Mapping[str, str]) -> Planner:
    """Any planner. Columns without a pattern are read from Fast Downward's lines."""
    for column, pattern in patterns.items():
        if column not in STATISTICS:
            raise BenchmarkError(f"no pattern can fill '{column}'; use {', '.join(STATISTICS)}")
        try:
            groups = re.compile(pattern).groups
        except re.error as error:
            raise BenchmarkError(f"bad pattern '{pattern}': {error}") from None
        if groups != 1:
            raise BenchmarkError(f"the pattern '{pattern}' needs exactly one (group)")
    return Planner(name, Template.parse(command), {**FAST_DOWNWARD_PATTERNS, **patterns})


def _installed(module: str, package: str) -> Path:
    spec = find_spec(module)
    if spec is None or spec.origin is None:
        raise BenchmarkError(f"{package} is not installed: pip install {package}")
    return Path(spec.origin).parent


def _script(path: Path, arguments: str) -> Template:
    return Template.parse(f"{{python}} {shlex.quote(str(path))} {arguments}")


def _siwr(options: str) -> Callable[[str], Planner]:
    command = "{python} -m siwr solve {domain} {problem} --plan-file {plan} --json " + options
    return lambda name: Planner(name, Template.parse(command))


def _lama(name: str) -> Planner:
    driver = _installed("up_fast_downward", "up-fast-downward") / "downward" / "fast-downward.py"
    arguments = "--plan-file {plan} --alias lama-first {domain} {problem}"
    return Planner(name, _script(driver, arguments), FAST_DOWNWARD_PATTERNS)


def _dual_bfws(name: str) -> Planner:
    _installed("lapkt", "lapkt")
    _installed("clingo", "clingo")
    driver = Path(get_path("scripts"), "lapkt_cmd.py")
    arguments = "BFWS --search_type DUAL-BFWS -d {domain} -p {problem} --plan_file {plan}"
    return Planner(name, _script(driver, arguments), LAPKT_PATTERNS, phases=True)


def _pytyr_siw(name: str) -> Planner:
    _installed("pytyr", "pytyr")
    driver = Path(__file__).with_name("pytyr_siw.py")
    return Planner(name, _script(driver, "{domain} {problem} {plan}"))


BUILT_IN: dict[str, Callable[[str], Planner]] = {
    "siwr": _siwr(""),
    "siwr-learning": _siwr("--no-library --threads 1"),
    "siwr-search": _siwr("--no-library --threads 1 --no-learning"),
    "siwr-paper": _siwr("--sketch {name} --max-width 2"),
    "siw": _siwr("--sketch goal-count --max-width 2"),
    "lama": _lama,
    "dual-bfws": _dual_bfws,
    "pytyr-siw": _pytyr_siw,
}
