"""Picks one cycle out of the edges that Sieve leaves."""

from __future__ import annotations

from collections.abc import Sequence

from siwr._check.termination.graph import ValuationGraph, one_of
from siwr._check.termination.report import CycleStep
from siwr._sketch.moves import DOWN, UP, AbstractRule

#: Each rule taken, with the number of the valuation that it leads to.
_Walk = list[tuple[AbstractRule, int]]


def extract_cycle(graph: ValuationGraph) -> tuple[CycleStep, ...]:
    """A closed walk that can increase each number that it decreases."""
    start = _valuation_in_closed_component(graph)
    rules = list(graph.targets)
    walk = _shortest_walk(graph, start, rules, start)
    while (feature := _only_decreased(walk)) is not None:
        increasing = [rule for rule in rules if rule.can(feature, UP)]
        walk += _shortest_walk(graph, start, increasing, graph.everything)
        if 1 << walk[-1][1] != start:
            walk += _shortest_walk(graph, 1 << walk[-1][1], rules, start)
    walk = _shortened(walk)
    return tuple(
        CycleStep(rule.name, graph.values(walk[index - 1][1]))
        for index, (rule, _) in enumerate(walk)
    )


def _valuation_in_closed_component(graph: ValuationGraph) -> int:
    valuation = one_of(next(iter(graph.targets.values())))
    while True:
        reached, last = graph.descendants(valuation)
        no_way_back = reached & ~graph.ancestors(valuation, reached)
        if not no_way_back:
            return valuation
        valuation = one_of(no_way_back & last or no_way_back)


def _only_decreased(walk: _Walk) -> str | None:
    rules = list(dict.fromkeys(rule for rule, _ in walk))
    decreased = (feature for rule in rules for feature in rule.moves if rule.must(feature, DOWN))
    return next((f for f in decreased if not any(rule.can(f, UP) for rule in rules)), None)


def _shortest_walk(
    graph: ValuationGraph, start: int, last_rules: Sequence[AbstractRule], ends: int
) -> _Walk:
    """From `start`, a shortest walk whose last edge is of `last_rules` and leads into `ends`."""
    last_sources = 0
    for rule in last_rules:
        last_sources |= graph.before(rule, ends)
    layers, seen = [start], start
    while not layers[-1] & last_sources:
        successors = 0
        for rule in graph.targets:
            successors |= graph.after(rule, layers[-1])
        layers.append(successors & ~seen)
        seen |= successors
    walk: _Walk = []
    rules = last_rules
    for layer in reversed(layers):
        rule, end = next((r, found) for r in rules if (found := graph.after(r, layer) & ends))
        walk.append((rule, end.bit_length() - 1))
        rules, ends = list(graph.targets), one_of(graph.before(rule, one_of(end)) & layer)
    return walk[::-1]


def _shortened(walk: _Walk) -> _Walk:
    """Where the walk meets itself, one of its two loops may do alone."""
    visits: dict[int, int] = {}
    for index, (_, valuation) in enumerate(walk):
        if valuation in visits:
            inner = walk[visits[valuation] + 1 : index + 1]
            outer = walk[: visits[valuation] + 1] + walk[index + 1 :]
            for loop in sorted((inner, outer), key=len):
                if _only_decreased(loop) is None:
                    return _shortened(loop)
        visits[valuation] = index
    return walk
