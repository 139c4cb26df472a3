"""Checks a sketch on one task: has the core explore it, and looks through what that found."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from siwr._base.text import counted
from siwr._check.dead_ends import dead_end_failure, is_solvable
from siwr._check.graph import Graph
from siwr._check.report import TaskReport
from siwr._check.separation import Representatives
from siwr._check.witness import Failure, Leg, Subproblems, Width, Witness
from siwr._engine.hunt import find_near_miss
from siwr._engine.job import Job
from siwr._engine.limits import LimitReached, Limits, meter
from siwr._engine.near_miss import NearMiss
from siwr._engine.status import Status
from siwr._library.choice import sketch_for
from siwr._model.task import Task
from siwr._sketch import Sketch
from siwr._sketch.sketch import applicable_rules

if TYPE_CHECKING:
    from siwr._model.simulator import Simulator

#: About a tenth of a second's work on a graph.
_PORTION = 100_000


def check_task(
    problem: Task | Simulator[Any, Any],
    name: str,
    sketch: Sketch,
    bound: int | None,
    representatives: Representatives,
    limits: Limits,
) -> TaskReport:
    """The task's report. The states that bear on goal separation are added to `representatives`."""
    try:
        limits.check()
        job = Job(problem, sketch_for(problem, sketch), limits.remaining())
        exploration = job.explore()
        job.raise_interrupt()
    except LimitReached as reached:
        return TaskReport(name, Subproblems(name), limit=reached.status)
    stops = [Status(exploration["stop"])] if exploration["stop"] else []
    for is_goal, numbers, labels in exploration["representatives"]:
        values = job.values(numbers)
        legs = (Leg(None, tuple(job.actions(labels)), values),) if labels else ()
        rules = tuple(applicable_rules(job.sketch, values))
        representatives.add(is_goal, Witness(name, legs, values, rules))

    graph = Graph(job, name)
    failures = []
    with _noting(stops):
        graph.read(exploration["reachable"], meter(limits.check, _PORTION))
    cycles: list[Failure] = []
    with _noting(stops):
        cycles += _cycle_failures(graph, limits)
    met_goal = any(is_goal for is_goal, _, _ in exploration["representatives"])
    solvable: bool | None = True if met_goal else None
    # Without a plan every sketch ends in a dead end or a cycle, which is then not its fault.
    if not met_goal and (graph.dead_ends or cycles):
        solvable = False if 0 in graph.dead_ends else is_solvable(problem, limits)
    has_plan = solvable is not False
    if not has_plan:
        reason = "The task has no plan, so no sketch can lead to its goal."
        failures.append(Failure("unsolvable", reason, (graph.witness(0),)))
    else:
        if graph.dead_ends:
            failures.append(dead_end_failure(graph, bool(solvable), limits))
        failures += cycles
    with _noting(stops):
        graph.list_subproblems(meter(limits.check, 2 * _PORTION))
    widest = max(graph.widths, key=graph.widths.__getitem__, default=None) if has_plan else None
    if widest is not None:
        failures += _width_failures(graph, widest, bound)
    width: Width | None = None
    if has_plan and not stops:
        width = max(graph.widths.values(), default=None if graph.entries else 0)
    return TaskReport(
        name,
        Subproblems(name, tuple(graph.entries)),
        width,
        None if widest is None or widest == graph.half_measured else graph.witness(widest),
        tuple(failures),
        exploration["states"],
        next(iter(stops), None),
        (*width_notes(sketch, width, bound), *job.model.doubts()),
        None if widest is None or stops else _near_miss(graph, widest, bound, limits),
    )


def _near_miss(graph: Graph, widest: int, bound: int | None, limits: Limits) -> NearMiss | None:
    """A forgotten `any` shows as a wide subproblem, which goes on until the feature is restored."""
    allowed = graph.job.sketch.width if bound is None else bound
    width = 1 if allowed is None else allowed
    if graph.widths[widest] <= width:
        return None
    way = [label for edge in graph.way_to(widest) for label in edge.labels]
    miss = find_near_miss(graph.job, way, width, 0, limits.remaining())
    # Where no width is claimed, a wide subproblem is no fault, and only a cure is worth telling.
    return miss if miss and (miss.solves or allowed is not None) else None


@contextlib.contextmanager
def _noting(stops: list[Status]) -> Iterator[None]:
    """A limit ends the block, and what it had found by then still counts."""
    try:
        yield
    except LimitReached as reached:
        stops.append(reached.status)
    except MemoryError:
        stops.append(Status.OUT_OF_MEMORY)


def _cycle_failures(graph: Graph, limits: Limits) -> Iterator[Failure]:
    if cycle := graph.find_cycle(meter(limits.check, 2 * _PORTION)):
        start = cycle[0].source
        approach = graph.way_to(start)
        step = sum(len(edge.labels) for edge in approach)
        state = f"the state after action {step}" if step else "the initial state"
        reason = f"The sketch can go round in a cycle, which leads back to {state}."
        yield Failure("cycle", reason, (graph.witness(start, approach + cycle),), step)


def _width_failures(graph: Graph, widest: int, bound: int | None) -> Iterator[Failure]:
    width = graph.widths[widest]
    if width == math.inf:
        reason = "A subproblem has no width: no chain is admissible, however large its tuples."
        yield Failure("width", reason, (graph.witness(widest),))
    elif bound is not None and width > bound:
        count = sum(each > bound for each in graph.widths.values())
        reason = f"A subproblem has width {width}{' or more' * (widest == graph.half_measured)}"
        reason += f", which is over the bound of {bound}"
        reason += f" ({counted(count, 'such subproblem')} found)." if count > 1 else "."
        yield Failure("width", reason, (graph.witness(widest),))


def width_notes(sketch: Sketch, width: Width | None, bound: int | None) -> Iterator[str]:
    if bound is None and width is not None and sketch.width is not None and width > sketch.width:
        yield f"The sketch states width {sketch.width}, which does not hold on this task."
