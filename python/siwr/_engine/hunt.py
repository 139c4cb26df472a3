"""Hunts for a near miss after a search has failed."""

from __future__ import annotations

import contextlib
from collections.abc import Sequence

from siwr._base.records import replace
from siwr._engine.job import Bounds, Job, labels_of
from siwr._engine.limits import LimitReached, Limits
from siwr._engine.near_miss import NearMiss
from siwr._engine.restart import restarted
from siwr._sketch import Change, Rule, Sketch
from siwr._sketch.rules import effects_text

#: The core's work for the hunt, and for each trial of an edit, on top of twice the failed run's.
_LEAST_EFFORT = 10_000_000
_MOST_TRIALS = 8


def find_near_miss(
    job: Job, way: Sequence[Sequence[int]], width: int, work: int, limits: Limits
) -> NearMiss | None:
    """The best miss within `width` of where the job's actions `way` end. The job took `work`.

    Several rules may miss narrowly, and freeing a feature that guards against dead ends is no cure.
    So the likeliest edits are tried out. The first that solves the task wins, or else the first
    that leads on.
    """
    best, effort = None, _LEAST_EFFORT + 2 * work
    with contextlib.suppress(LimitReached):
        hunt = Job(restarted(job, way), job.sketch, limits, work_limit=effort)
        misses = [_named(hunt, *miss) for miss in hunt.near_misses(is_wide=width > 1)]
        misses.sort(key=_distance)
        best, furthest = next(iter(misses), None), len(way)
        for miss in misses[:_MOST_TRIALS]:
            trial = Job(job.problem, _edited(job.sketch, miss), limits, work_limit=effort)
            outcome = trial.siw_r(Bounds(0, width), proves=False)[0]
            trial.raise_interrupt()
            if outcome["status"] == "solved":
                return replace(miss, solves=True)
            steps = len(labels_of(outcome))
            if steps > furthest and furthest == len(way) and outcome["status"] != "cycle":
                best, furthest = miss, steps
    return best


def _named(
    job: Job,
    number: int,
    failed: list[int],
    labels: list[list[int]],
    before: list[int],
    after: list[int],
) -> NearMiss:
    features, rule = job.sketch.features, job.sketch.rules[number]
    names = tuple([*features][place] for place in failed)
    edit = effects_text([(name, Change.ANY) for name in names], features)
    replaces = effects_text([effect for effect in rule.effects if effect[0] in names], features)
    actions = tuple(job.actions(labels))
    return NearMiss(
        rule.name,
        actions,
        job.values(before),
        job.values(after),
        names,
        edit,
        replaces,
        solves=False,
    )


def _distance(miss: NearMiss) -> tuple[bool, int, int]:
    """A feature that the author forgot is a likelier fault than an effect that they wrote."""
    return bool(miss.replaces), len(miss.failed), len(miss.actions)


def _edited(sketch: Sketch, miss: NearMiss) -> Sketch:
    def edited(rule: Rule) -> Rule:
        kept = [effect for effect in rule.effects if effect[0] not in miss.failed]
        return Rule(rule.name, rule.conditions, [*kept, *((f, Change.ANY) for f in miss.failed)])

    return replace(
        sketch, rules=tuple(edited(r) if r.name == miss.rule else r for r in sketch.rules)
    )
