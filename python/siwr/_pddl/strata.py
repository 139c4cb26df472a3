"""The order in which axioms can be evaluated."""

from __future__ import annotations

from collections.abc import Iterator

from siwr._model.task import And, Atom, Axiom, Formula, Not, Or
from siwr._pddl.source import Source


def stratify(source: Source, axioms: list[tuple[Axiom, int]]) -> tuple[tuple[Axiom, ...], ...]:
    """The fewest strata for axioms, each given with its position in `source`."""
    reads: dict[str, list[tuple[str, bool]]] = {axiom.predicate: [] for axiom, _ in axioms}
    for axiom, _ in axioms:
        reads[axiom.predicate] += (use for use in _uses(axiom.body, False) if use[0] in reads)
    positions = {axiom.predicate: position for axiom, position in axioms}
    levels: dict[str, int] = {}
    for cycle in _components({name: [use[0] for use in uses] for name, uses in reads.items()}):
        level = 0
        for predicate in cycle:
            for other, is_negated in reads[predicate]:
                if other in levels:
                    level = max(level, levels[other] + is_negated)
                elif is_negated:
                    raise source.mistake(
                        f"the axioms cannot be stratified: '{predicate}' depends on itself "
                        f"through the negation of '{other}'",
                        positions[predicate],
                    )
        levels.update(dict.fromkeys(cycle, level))
    strata: list[list[Axiom]] = [[] for _ in range(max(levels.values(), default=-1) + 1)]
    for axiom, _ in axioms:
        strata[levels[axiom.predicate]].append(axiom)
    return tuple(map(tuple, strata))


def _uses(formula: Formula, is_negated: bool) -> Iterator[tuple[str, bool]]:
    """Each predicate in `formula`, and whether it is under an odd number of negations."""
    if isinstance(formula, Atom):
        yield formula.predicate, is_negated
    elif isinstance(formula, Not):
        yield from _uses(formula.operand, not is_negated)
    elif isinstance(formula, And | Or):
        for operand in formula.operands:
            yield from _uses(operand, is_negated)
    else:
        yield from _uses(formula.body, is_negated)


def _components(edges: dict[str, list[str]]) -> Iterator[list[str]]:
    """The strongly connected components, each after those that it reaches (Kosaraju)."""
    backward: dict[str, list[str]] = {node: [] for node in edges}
    for node, targets in edges.items():
        for target in targets:
            backward[target].append(node)
    seen: set[str] = set()
    finished = [node for root in edges for node in _postorder(root, backward, seen)]
    seen.clear()
    for root in reversed(finished):
        if root not in seen:
            yield list(_postorder(root, edges, seen))


def _postorder(root: str, edges: dict[str, list[str]], seen: set[str]) -> Iterator[str]:
    pending = [(root, False)]
    while pending:
        node, is_finished = pending.pop()
        if is_finished:
            yield node
        elif node not in seen:
            seen.add(node)
            pending += [(node, True), *((target, False) for target in edges[node])]
