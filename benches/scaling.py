"""`python -m benches.scaling`: what ten times the objects cost, where the plan grows linearly."""

from __future__ import annotations

import argparse
import json
import math
import sys
import tempfile
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path
from random import Random
from typing import NamedTuple

import siwr
from benches import BenchmarkError, definition
from benches.learning.classic import gripper
from benches.learning.problems import Fact, Problem, names, scattered
from benches.process import Limits, Measurement, measure

_EXAMPLES = Path(__file__).parents[1] / "examples"
_LIMITS = Limits(seconds=120, mib=4096)
_COLUMNS = ["family", "size", "steps", "nodes", "CPU s", "search s", "MiB", "CPU ratio"]


class Family(NamedTuple):
    domain: str
    generate: Callable[[int, Random], Problem]
    size: int


def _towers(blocks: list[str], count: int, random: Random) -> list[Fact]:
    order = random.sample(blocks, len(blocks))
    cuts = [0, *sorted(random.sample(range(1, len(order)), count - 1)), len(order)]
    facts: list[Fact] = []
    for tower in (order[start:end] for start, end in pairwise(cuts)):
        facts += [("clear", tower[0]), ("on-table", tower[-1])]
        facts += [("on", *pair) for pair in pairwise(tower)]
    return facts


def _blocksworld(towers: Callable[[int], int]) -> Callable[[int, Random], Problem]:
    def generate(size: int, random: Random) -> Problem:
        blocks = names("block", size)
        init, goal = (_towers(blocks, towers(size), random) for _ in range(2))
        return Problem({"object": blocks}, [("arm-empty",), *init], goal)

    return generate


def _ferry(size: int, random: Random) -> Problem:
    cars, ports = names("car", size), names("port", size // 2)
    init = [("empty-ferry",), ("at-ferry", ports[0]), *scattered("at", cars, ports, random)]
    return Problem({"car": cars, "location": ports}, init, scattered("at", cars, ports, random))


FAMILIES = {
    # A state that is drawn uniformly has about the root of its blocks as towers.
    "blocksworld": Family("blocksworld", _blocksworld(math.isqrt), 500),
    "blocksworld-low": Family("blocksworld", _blocksworld(lambda blocks: 1 + blocks // 5), 500),
    "ferry": Family("ferry", _ferry, 1000),
    "gripper": Family("gripper", lambda size, random: gripper(size // 2, random), 1000),
}


def _solve(family: Family, size: int, seed: int, folder: Path) -> Measurement:
    domain, problem = _EXAMPLES / family.domain / "domain.pddl", folder / f"{size}.pddl"
    name = siwr.load_task(domain, domain.with_name("problem.pddl")).domain.name
    problem.write_text(family.generate(size, Random(seed)).text(name))
    command = [sys.executable, "-m", "siwr", "solve", str(domain), str(problem), "--json"]
    run = measure(command, _LIMITS, folder / "log")
    if run.exit_code != 0 or run.timed_out:
        raise BenchmarkError(f"no plan for {family.domain} of size {size}: {run.last_line}")
    if not siwr.validate(siwr.load_task(domain, problem), json.loads(run.output)["plan"]):
        raise BenchmarkError(f"the plan for {family.domain} of size {size} is invalid")
    return run


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--families", nargs="+", choices=FAMILIES, default=FAMILIES)
    parser.add_argument("--size", type=int, help="of the smaller task")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="keep the tasks here")
    arguments = parser.parse_args()
    print(f"| {' | '.join(_COLUMNS)} |\n|---{'|--:' * (len(_COLUMNS) - 1)}|")
    for name in arguments.families:
        family, smaller = FAMILIES[name], None
        for size in (factor * (arguments.size or family.size) for factor in (1, 10)):
            with tempfile.TemporaryDirectory(prefix="siwr-scaling-") as scratch:
                folder = (arguments.keep or Path(scratch)).resolve() / name
                folder.mkdir(parents=True, exist_ok=True)
                run = _solve(family, size, arguments.seed, folder)
            report = json.loads(run.output)
            counts = [f"{n:,}" for n in (size, len(report["plan"]), report["generated"])]
            times = [f"{run.cpu_seconds:.2f}", f"{report['search_seconds']:.2f}"]
            ratio = f"{run.cpu_seconds / smaller.cpu_seconds:.1f}" if smaller else ""
            row = [name, *counts, *times, f"{run.peak_mib:.0f}", ratio]
            print(f"| {' | '.join(row)} |", flush=True)
            smaller = run
    return 0


if __name__ == "__main__":
    definition.exit_with(main)
