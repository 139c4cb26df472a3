"""Tries a sketch on a task that is too large to explore, by runs that break ties differently."""

from __future__ import annotations

import random
from typing import TYPE_CHECKING, Any

from siwr._base.records import replace
from siwr._check.report import TaskReport
from siwr._check.task import width_notes
from siwr._check.witness import Failure, Leg, Subproblems, Witness
from siwr._engine.hunt import find_near_miss
from siwr._engine.job import Bounds, Job, labels_of, segments_of
from siwr._engine.limits import MAX_WIDTH, LimitReached, Limits
from siwr._engine.restart import SimulatorFrom
from siwr._engine.status import Status
from siwr._library.choice import sketch_for
from siwr._model.task import Task, shuffled
from siwr._sketch import Sketch
from siwr._sketch.sketch import applicable_rules

if TYPE_CHECKING:
    from siwr._engine.job import Outcome
    from siwr._model.simulator import Simulator


class _ShuffledSimulator(SimulatorFrom):
    def __init__(self, simulator: Simulator[Any, Any], seed: int) -> None:
        super().__init__(simulator, simulator.initial_state())
        self._seed = seed

    def successors(self, state: Any) -> Any:
        successors = list(super().successors(state))
        random.Random(self._seed).shuffle(successors)
        return successors


def sample_task(
    problem: Task | Simulator[Any, Any],
    name: str,
    sketch: Sketch,
    bound: int | None,
    samples: int,
    limits: Limits,
) -> TaskReport:
    """The first run is that of `solve`. The runs end at the first that fails."""
    fitted = sketch_for(problem, sketch)
    max_width = min(MAX_WIDTH, max(2, sketch.width or 0)) if bound is None else bound
    report = TaskReport(name, Subproblems(name), samples=0)
    for seed in range(samples):
        variant = problem
        if seed:
            variant = (
                shuffled(problem, seed)
                if isinstance(problem, Task)
                else _ShuffledSimulator(problem, seed)
            )
        try:
            limits.check()
            job = Job(variant, fitted, limits.remaining())
            outcome, effort = job.siw_r(Bounds(0, max_width))
        except LimitReached as reached:
            return replace(report, width=None, limit=reached.status)
        job.raise_interrupt()
        status = Status(outcome["status"])
        widths = [segment.width for segment in segments_of(outcome)]
        report = replace(report, states=report.states + effort["expanded"])
        if status in (Status.OUT_OF_TIME, Status.OUT_OF_MEMORY):
            return replace(report, width=None, limit=status)
        report = replace(report, width=max([report.width or 0, *widths]), samples=seed + 1)
        if status is not Status.SOLVED:
            failure, miss = _failure(outcome, job, name, max_width), None
            if failure.kind == "width":
                way = labels_of(outcome)
                miss = find_near_miss(job, way, max_width, effort["work"], limits.remaining())
            return replace(report, width=None, failures=(failure,), near_miss=miss)
    return replace(report, notes=tuple(width_notes(sketch, report.width, bound)))


def _failure(outcome: Outcome, job: Job, name: str, max_width: int) -> Failure:
    legs = tuple(
        Leg(job.rule_name(rule), tuple(job.actions(labels)), job.values(numbers))
        for rule, _, labels, numbers, *_ in outcome["segments"]
    )
    values = legs[-1].values if legs else job.values(outcome["initial_values"] or [])
    witnesses = (Witness(name, legs, values, tuple(applicable_rules(job.sketch, values))),)
    if outcome["status"] == "unsolvable":
        return Failure(
            "unsolvable", "The task has no plan, so no sketch can lead to its goal.", witnesses
        )
    if outcome["cycle_start"] is not None:
        step = sum(len(leg.actions) for leg in legs[: outcome["cycle_start"]])
        return Failure("cycle", "A run went round in a cycle.", witnesses, step)
    if outcome["solvable"] is False:
        return Failure("dead_end", "A run walked into a dead end.", witnesses)
    doubt = "" if outcome["solvable"] else " That state may also be a dead end."
    return Failure("width", f"A run found no subgoal within width {max_width}.{doubt}", witnesses)
