"""Sieve, on sets of valuations.

Sieve removes, in each strongly connected component, the edges that decrease a number which no
edge of the component increases. The sketch terminates if no cycle is left. There can be a million
components, so this treats them all at once, as Emerson and Lei's search for fair cycles does:
it removes a decreasing edge if no increase of its number can be reached from it, and any edge
into a dead end. That spares every cycle that Sieve spares. And if any edge is left, so is a
component with no way out, in which Sieve would find nothing to remove.
"""

from __future__ import annotations

from collections.abc import Sequence

from siwr._check.termination.cycle import extract_cycle
from siwr._check.termination.elimination import eliminate
from siwr._check.termination.graph import ValuationGraph, features_of
from siwr._check.termination.report import CycleStep
from siwr._check.termination.short_cycle import find_short_cycle
from siwr._sketch.moves import DOWN, UP, AbstractRule, Tick

#: A set of valuations then takes 2 MiB.
MAX_FEATURES = 24


class TooEntangledError(Exception):
    """Sieve's sets of valuations would be too large, so termination stays undecided."""


def find_cycle(rules: Sequence[AbstractRule], tick: Tick) -> tuple[CycleStep, ...]:
    """A cycle that the rules can repeat forever, or () if there is none."""
    groups = sorted(_independent_groups(rules, tick), key=lambda group: len(features_of(group)))
    for group in groups:
        if cycle := find_short_cycle(group, tick):
            return cycle
    for group in groups:
        size = len(features_of(group))
        if size > MAX_FEATURES:
            raise TooEntangledError(
                f"{len(group)} rules that cannot be eliminated "
                f"share {size} features, and the limit is {MAX_FEATURES}"
            )
        graph = ValuationGraph(group, tick)
        if sieve(graph, tick):
            return extract_cycle(graph)
    return ()


def _independent_groups(rules: Sequence[AbstractRule], tick: Tick) -> list[list[AbstractRule]]:
    """Groups of rules such that none changes a feature that another names."""
    changing = {
        feature for rule in rules for feature, moves in rule.moves.items() if moves & (UP | DOWN)
    }
    groups: list[tuple[set[str], list[AbstractRule]]] = []
    for rule in rules:
        tick()
        features, members = changing.intersection(rule.moves), [rule]
        apart = []
        for group in groups:
            if features.isdisjoint(group[0]):
                apart.append(group)
            else:
                features, members = features | group[0], group[1] + members
        groups = [*apart, (features, members)]
    return [members for _, members in groups]


def sieve(graph: ValuationGraph, tick: Tick) -> bool:
    """Remove edges that no endless path needs, and tell whether any are left."""
    while True:
        alive = [rule for rule in graph.targets if graph.before(rule, graph.everything)]
        if len(alive) < len(graph.targets):
            # With a rule gone, elimination may save a long run of rounds.
            graph.targets = {rule: graph.targets[rule] for rule in eliminate(alive, tick)[1]}
        if not (_remove_dead_ends(graph) or _remove_final_decreases(graph)):
            return bool(graph.targets)


def _narrow(graph: ValuationGraph, rules: Sequence[AbstractRule], targets: int) -> bool:
    narrowed = {rule: graph.targets[rule] & targets for rule in rules}
    changed = any(graph.targets[rule] != new for rule, new in narrowed.items())
    graph.targets.update(narrowed)
    return changed


def _sources(graph: ValuationGraph, rules: Sequence[AbstractRule]) -> int:
    sources = 0
    for rule in rules:
        sources |= graph.before(rule, graph.everything)
    return sources


def _remove_dead_ends(graph: ValuationGraph) -> bool:
    rules = list(graph.targets)
    return _narrow(graph, rules, _sources(graph, rules))


def _remove_final_decreases(graph: ValuationGraph) -> bool:
    changed = False
    for feature in graph.features:
        decreasing = [rule for rule in graph.targets if rule.must(feature, DOWN)]
        if decreasing:
            increasing = [rule for rule in graph.targets if rule.can(feature, UP)]
            ends = 0
            for rule in decreasing:
                ends |= graph.targets[rule]
            changed |= _narrow(
                graph, decreasing, graph.ancestors(_sources(graph, increasing), ends)
            )
    return changed
