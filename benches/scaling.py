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
from benches.learning.problems import Fact, Problem, each, names, scattered
from benches.learning.sets import TRAINING_SIZES, generated
from benches.process import Limits, Measurement, measure

_EXAMPLES = Path(__file__).parents[1] / "examples"
_OWN = Path(__file__).with_name("families")
_LEARNED = "learned"
_LIMITS = Limits(seconds=120, mib=4096)
_COLUMNS = ["family", "size", "steps", "nodes", "CPU s", "search s", "MiB", "CPU ratio"]


class Family(NamedTuple):
    domain: Path
    generate: Callable[[int, Random], Problem]
    size: int
    #: A file, or `_LEARNED`. Without one, siwr picks a bundled sketch.
    sketch: Path | str | None = None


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


def _balls(size: int, random: Random) -> Problem:
    return gripper(size // 2 + size % 2, random)


def _bench(size: int, random: Random) -> Problem:
    boards = names("board", size)
    probes, labels = (names(kind, max(2, size // 4)) for kind in ("probe", "label"))
    init = [("bench-free",), ("port-free",), *each("racked", boards), *each("open", boards)]
    goal = scattered("tested", boards, probes, random) + scattered("sealed", boards, labels, random)
    return Problem({"board": boards, "probe": probes, "label": labels}, init, goal)


_BLOCKS, _FERRY, _GRIPPER = (
    _EXAMPLES / name / "domain.pddl" for name in ("blocksworld", "ferry", "gripper")
)
FAMILIES = {
    # A state that is drawn uniformly has about the root of its blocks as towers.
    "blocksworld": Family(_BLOCKS, _blocksworld(math.isqrt), 500),
    "blocksworld-low": Family(_BLOCKS, _blocksworld(lambda blocks: 1 + blocks // 5), 500),
    "ferry": Family(_FERRY, _ferry, 1000),
    "gripper": Family(_GRIPPER, _balls, 1000),
    "bench": Family(_OWN / "bench.pddl", _bench, 1000, _OWN / "bench.sketch"),
    "rooms": Family(_GRIPPER, _balls, 1000, _OWN / "rooms.sketch"),
    "rooms-learned": Family(_GRIPPER, _balls, 1000, _LEARNED),
    "bench-learned": Family(_OWN / "bench.pddl", _bench, 1000, _LEARNED),
}


def _with_sketch(family: Family, folder: Path) -> Family:
    if family.sketch != _LEARNED:
        return family
    domain, problems = generated(family.generate, family.domain, TRAINING_SIZES, folder)
    learned = siwr.learn(siwr.load_task(domain, problem) for problem in problems)
    (folder / "learned.sketch").write_text(learned.text)
    return family._replace(sketch=folder / "learned.sketch")


def _solve(family: Family, size: int, seed: int, folder: Path) -> Measurement:
    domain, problem = family.domain, folder / f"{size}.pddl"
    problem.write_text(family.generate(size, Random(seed)).text(siwr.load_domain(domain).name))
    command = [sys.executable, "-m", "siwr", "solve", str(domain), str(problem), "--json"]
    command += ["--sketch", str(family.sketch)] if family.sketch else []
    run = measure(command, _LIMITS, folder / "log")
    if run.exit_code != 0 or run.timed_out:
        raise BenchmarkError(f"no plan for {domain} of size {size}: {run.last_line}")
    if not siwr.validate(siwr.load_task(domain, problem), json.loads(run.output)["plan"]):
        raise BenchmarkError(f"the plan for {domain} of size {size} is invalid")
    return run


def _figures(size: int, run: Measurement, smaller: Measurement | None) -> list[str]:
    report = json.loads(run.output)
    counts = [f"{n:,}" for n in (size, len(report["plan"]), report["generated"])]
    times = [f"{run.cpu_seconds:.2f}", f"{report['search_seconds']:.2f}"]
    ratio = f"{run.cpu_seconds / smaller.cpu_seconds:.1f}" if smaller else ""
    return [*counts, *times, f"{run.peak_mib:.0f}", ratio]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--families", nargs="+", choices=FAMILIES, default=FAMILIES)
    parser.add_argument("--size", type=int, help="of the smaller task")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="keep the tasks here")
    arguments = parser.parse_args()
    print(f"| {' | '.join(_COLUMNS)} |\n|---{'|--:' * (len(_COLUMNS) - 1)}|")
    for name in arguments.families:
        with tempfile.TemporaryDirectory(prefix="siwr-scaling-") as scratch:
            folder = (arguments.keep or Path(scratch)).resolve() / name
            folder.mkdir(parents=True, exist_ok=True)
            family, smaller = _with_sketch(FAMILIES[name], folder), None
            for size in (factor * (arguments.size or family.size) for factor in (1, 10)):
                run = _solve(family, size, arguments.seed, folder)
                print(f"| {' | '.join([name, *_figures(size, run, smaller)])} |", flush=True)
                smaller = run
    return 0


if __name__ == "__main__":
    definition.exit_with(main)
