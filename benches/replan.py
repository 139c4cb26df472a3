"""`python -m benches.replan`: how long a program waits for a new plan, in one process.

Each way of planning starts from the atoms of a state, with the domain already read. The peers take
no atoms, so they get the problem's text, whose writing is not timed.
"""

from __future__ import annotations

import argparse
import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, reduce
from importlib.util import find_spec
from pathlib import Path
from random import Random
from statistics import median
from typing import Any, NamedTuple

import siwr
from benches import BenchmarkError, definition
from benches.scaling import FAMILIES

_FERRY = FAMILIES["ferry"]


class Surprise(NamedTuple):
    """The task that was being carried out, and the state in which the world turns out to be."""

    task: siwr.Task
    atoms: frozenset[tuple[str, ...]]
    problem_text: str

    def again(self) -> siwr.Task:
        return self.task.replace(init=self.atoms)


class Way(NamedTuple):
    plan: Callable[[Surprise], Any]
    #: On larger tasks it would take too long.
    most_objects: float = float("inf")
    package: str = "siwr"
    is_whole: bool = True


@cache
def _pyperplan_domain(path: Path) -> Any:
    from pyperplan.pddl.parser import Parser

    return Parser(str(path)).parse_domain()


def _pyperplan(surprise: Surprise) -> list[str]:
    from pyperplan import grounding, planner
    from pyperplan.pddl.parser import Parser

    parser = Parser(None)
    parser.probInput = surprise.problem_text
    problem = parser.parse_problem(_pyperplan_domain(_FERRY.domain), read_from_file=False)
    task = grounding.ground(problem)
    return [each.name for each in planner.SEARCHES["gbf"](task, planner.HEURISTICS["hff"](task))]


@cache
def _pymimir_domain(path: Path) -> Any:
    import pymimir

    return pymimir.Domain(path)


def _pymimir(surprise: Surprise) -> list[str]:
    import pymimir

    problem = pymimir.Problem(_pymimir_domain(_FERRY.domain), surprise.problem_text, "grounded")
    result = pymimir.gbfs_lazy(problem, problem.get_initial_state(), pymimir.FFHeuristic(problem))
    return [*map(str, result.solution)]


WAYS = {
    "`solve`": Way(lambda s: siwr.solve(s.again()).steps),
    "`follow`, first step": Way(lambda s: [next(siwr.follow(s.again()))], is_whole=False),
    "`solve` without a sketch": Way(lambda s: siwr.solve(s.again(), library=False).steps, 60),
    "the same with `improve=0`": Way(
        lambda s: siwr.solve(s.again(), library=False, improve=0).steps, 60
    ),
    "pymimir": Way(_pymimir, 60, "pymimir"),
    "pyperplan": Way(_pyperplan, 30, "pyperplan"),
}


def _surprise(objects: int, seed: int) -> Surprise:
    """The ferry has taken a step that was not planned."""
    random, domain = Random(seed), siwr.load_domain(_FERRY.domain)
    task = siwr.load_task(domain, _FERRY.generate(objects * 2 // 3, random).text(domain.name))
    atoms = task.initial_state.after(random.choice(task.initial_state.applicable())).atoms
    return Surprise(task, atoms, task.replace(init=atoms).to_pddl())


def _milliseconds(name: str, surprise: Surprise) -> float:
    started = time.perf_counter()
    steps = WAYS[name].plan(surprise)
    seconds = time.perf_counter() - started
    end = reduce(siwr.State.after, steps, surprise.again().initial_state)
    if WAYS[name].is_whole and not end.is_goal:
        raise BenchmarkError(f"the plan of {name} does not reach the goal")
    return seconds * 1000


@contextmanager
def _silenced() -> Iterator[None]:
    """pymimir lists every ground atom on the standard output."""
    kept = os.dup(1)
    with open(os.devnull, "w") as nowhere:
        os.dup2(nowhere.fileno(), 1)
    try:
        yield
    finally:
        os.dup2(kept, 1)
        os.close(kept)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    count = definition.positive(int)
    parser.add_argument("--objects", nargs="+", type=count, default=[12, 30, 1500])
    parser.add_argument("--tasks", type=count, default=30, help="of each size")
    arguments = parser.parse_args()
    names = [name for name, way in WAYS.items() if find_spec(way.package)]
    rows = {name: [name] for name in names}
    for objects in arguments.objects:
        surprises = [_surprise(objects, seed) for seed in range(arguments.tasks)]
        for name, row in rows.items():
            with _silenced():
                is_run = objects <= WAYS[name].most_objects
                row.append(
                    f"{median(_milliseconds(name, s) for s in surprises):.2f}" if is_run else ""
                )
    print(f"| median ms | {' | '.join(f'{n:,} objects' for n in arguments.objects)} |")
    print(f"|---{'|--:' * len(arguments.objects)}|")
    print("\n".join(f"| {' | '.join(row)} |" for row in rows.values()))
    return 0


if __name__ == "__main__":
    definition.exit_with(main)
