"""What to learn from in each domain, and what to try the sketch on."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from pathlib import Path
from random import Random
from typing import NamedTuple

from benches.learning import aside, classic, own
from benches.learning.problems import Problem

_HERE = Path(__file__).parent
#: Twenty tasks to learn from, and tests of up to 15 times the size of the largest.
TRAINING_SIZES = [1 + 8 * place // 20 for place in range(20)]
TEST_SIZES = [24, 48, 72, 96, 120]

#: The folder to learn from, and the one to test on.
_PAPER = {
    "barman": ("ipc/barman-sat11-strips", "autoscale/barman"),
    "childsnack-ipc": ("ipc/childsnack-sat14-strips", "autoscale/childsnack"),
    "driverlog": ("ipc/driverlog", "autoscale/driverlog"),
    "floortile-ipc": ("ipc/floortile-sat11-strips", "autoscale/floortile"),
    "grid": ("ipc/grid", "autoscale/grid"),
    "schedule": ("ipc/schedule", "ipc/schedule"),
    "tpp": ("ipc/tpp", "autoscale/tpp"),
}
#: These learn from Autoscale's optimal set, and are tested on its agile set.
_AUTOSCALE = ["data-network", "elevators", "ged", "hiking", "storage", "woodworking"]
_CLASSIC = {
    classic.gripper: "autoscale-more/gripper",
    classic.visitall: "autoscale-more/visitall",
    classic.logistics: "autoscale-more/logistics",
    classic.zenotravel: "autoscale-rest/zenotravel",
}

Generator = Callable[[int, Random], Problem]


class Tasks(NamedTuple):
    domain: Path
    problems: list[Path]


class Exercise(NamedTuple):
    name: str
    training: Tasks
    tests: Tasks


def domain_of(generator: Generator) -> Path:
    examples = {own.archive: "learning", classic.delivery: "delivery"}
    if generator in examples:
        return _HERE.parents[1] / "examples" / examples[generator] / "domain.pddl"
    return _HERE / "domains" / f"{generator.__name__}.pddl"


def _folder(folder: Path) -> Tasks:
    """From the smallest file."""
    problems = (path for path in sorted(folder.glob("*.pddl")) if path.name != "domain.pddl")
    return Tasks(folder / "domain.pddl", sorted(problems, key=lambda path: path.stat().st_size))


def _five(tasks: Tasks) -> Tasks:
    """Evenly spaced, up to the largest."""
    step = max(1, len(tasks.problems) // 5)
    return tasks._replace(problems=tasks.problems[::-step][:5][::-1])


def generated(generator: Generator, domain: Path, sizes: list[int], folder: Path) -> Tasks:
    name = re.findall(r"\(domain\s+([^\s)]+)", domain.read_text("utf-8"))[0]
    random, paths = Random(sum(sizes)), []
    folder.mkdir(parents=True, exist_ok=True)
    for number, size in enumerate(sizes):
        paths.append(folder / f"{generator.__name__}-{size:03}-{number:02}.pddl")
        paths[-1].write_text(generator(size, random).text(name), "utf-8")
    return Tasks(domain, paths)


def exercises(suite: Path | None, scratch: Path) -> Iterator[Exercise]:
    """Without a `suite`, only those whose domains and tasks are the project's own."""
    for generator in [*own.GENERATORS, own.rollout, *aside.GENERATORS, classic.delivery]:
        domain = domain_of(generator)
        training, tests = (
            generated(generator, domain, s, scratch) for s in (TRAINING_SIZES, TEST_SIZES)
        )
        yield Exercise(generator.__name__, training, tests)
    if suite is None:
        return
    for generator, name in _CLASSIC.items():
        tests = _five(_folder(suite / name))
        yield Exercise(
            generator.__name__, generated(generator, tests.domain, TRAINING_SIZES, scratch), tests
        )
    for folder in sorted((suite / "learning-2023").iterdir()):
        yield Exercise(
            folder.name, _folder(suite / "learning-2023-training" / folder.name), _folder(folder)
        )
    for name, (source, target) in _PAPER.items():
        domain, problems = _folder(suite / source)
        smaller = problems[:60:3] if len(problems) > 60 else problems[:20]
        yield Exercise(name, Tasks(domain, smaller), _five(_folder(suite / target)))
    for folder in sorted((suite / "learning-more").iterdir()):
        domain = folder / "domain.pddl"
        training, tests = (
            Tasks(domain, _folder(folder / part).problems) for part in ("training", "testing")
        )
        yield Exercise(f"{folder.name}-more", training, tests)
    for name in _AUTOSCALE:
        domain, problems = _folder(suite / "autoscale-optimal" / name)
        tests = _five(_folder(suite / "autoscale-rest" / name))
        yield Exercise(name, Tasks(domain, problems[:20]), tests)
