"""A quick search for a cycle among sequences of rules, which spares most faulty sketches Sieve.

A rule treats every feature separately, and so does a sequence. Four masks, with a bit for each
feature, say whether the sequence can take it from low or high to low or high. Two more say what
it decreases and what it can increase. The search is greedy and bounded, so finding nothing proves
nothing.
"""

from __future__ import annotations

import heapq
from collections.abc import Sequence

from siwr._check.termination.graph import features_of
from siwr._check.termination.report import CycleStep
from siwr._sketch.moves import (
    DOWN,
    FALL,
    HIGH_TO_HIGH,
    RISE,
    STAY_LOW,
    UP,
    AbstractRule,
    Tick,
)

_MAX_SEQUENCES = 30_000

#: The moves from low to low, low to high, high to low and high to high.
_CROSSINGS = (STAY_LOW, RISE, FALL, HIGH_TO_HIGH)

_Summary = tuple[int, ...]


def find_short_cycle(rules: Sequence[AbstractRule], tick: Tick) -> tuple[CycleStep, ...]:
    features = features_of(rules)
    summaries = [_summary(rule, features, tick) for rule in rules]
    # Short sequences first, for a cycle that is easy to read. Then deep ones, for a long ring.
    for deep in (False, True):
        if sequence := _search(summaries, len(features), deep, tick):
            return _with_values([rules[index] for index in sequence])
    return ()


def _search(summaries: Sequence[_Summary], size: int, deep: bool, tick: Tick) -> tuple[int, ...]:
    every = (1 << size) - 1
    seen: set[_Summary] = set()
    queue: list[tuple[int, tuple[int, ...], _Summary]] = [(0, (), (every, 0, 0, every, 0, 0))]
    # On few features Sieve itself is quick.
    budget = min(_MAX_SEQUENCES, len(summaries) << size)
    while queue and len(seen) < budget:
        tick()
        _, sequence, summary = heapq.heappop(queue)
        for index, last in enumerate(summaries):
            longer = _then(summary, last)
            low_low, low_high, high_low, high_high, decreased, increased = longer
            if low_low | low_high | high_low | high_high != every or longer in seen:
                continue
            seen.add(longer)
            unrestored = (every & ~(low_low | high_high) | decreased & ~increased).bit_count()
            if not unrestored:
                return (*sequence, index)
            if deep:
                cost = (size + 1) * unrestored - (decreased | increased).bit_count()
            else:
                cost = 3 * unrestored + len(sequence)
            heapq.heappush(queue, (cost, (*sequence, index), longer))
    return ()


def _summary(rule: AbstractRule, features: Sequence[str], tick: Tick) -> _Summary:
    tick()
    bits = list(enumerate(features))
    return (
        *(sum(rule.can(f, moves) << i for i, f in bits) for moves in _CROSSINGS),
        sum(rule.must(f, DOWN) << i for i, f in bits),
        sum(rule.can(f, UP) << i for i, f in bits),
    )


def _then(first: _Summary, second: _Summary) -> _Summary:
    """A product of 2 by 2 Boolean matrices, for all features at once."""
    a, b, c, d, decreased, increased = first
    e, f, g, h, also_decreased, also_increased = second
    return (
        a & e | b & g,
        a & f | b & h,
        c & e | d & g,
        c & f | d & h,
        decreased | also_decreased,
        increased | also_increased,
    )


def _with_values(cycle: Sequence[AbstractRule]) -> tuple[CycleStep, ...]:
    values = {feature: _round_trip(cycle, feature) for feature in features_of(cycle)}
    return tuple(
        CycleStep(rule.name, tuple((feature, path[index]) for feature, path in values.items()))
        for index, rule in enumerate(cycle)
    )


def _round_trip(cycle: Sequence[AbstractRule], feature: str) -> tuple[bool, ...]:
    """The feature's value before each rule, on a way that ends as it began."""
    paths: dict[tuple[bool, bool], tuple[bool, ...]] = {(v, v): () for v in (False, True)}
    for rule in cycle:
        paths = {
            (start, new): (*path, old)
            for (start, old), path in paths.items()
            for new in (False, True)
            if rule.can(feature, _CROSSINGS[2 * old + new])
        }
    return next(path for (start, end), path in paths.items() if start == end)
