"""The order in which axioms can be evaluated."""

from __future__ import annotations

from collections.abc import Iterator

from siwr._pddl.source import Source
from siwr._task import And, Atom, Axiom, Formula, Not, Or


def stratify(source: Source, axioms: list[tuple[Axiom, int]]) -> tuple[tuple[Axiom, ...], ...]:
    """The fewest strata for axioms, each given with its position in `source`."""
    reads: dict[str, list[tuple[str, bool]]] = {axiom.predicate: [] for axiom, _ in axioms}
    for axiom, _ in axioms:
        reads[axiom.predicate] += (use for use in _uses(axiom.body, False) if use[0] in reads)
    for axiom, position in axioms:
        for other, is_negated in _uses(axiom.body, False):
            if is_negated and other in reads and axiom.predicate in _reachable(other, reads):
                problem = f"'{axiom.predicate}' depends on itself through (not ({other} ...))"
                raise source.mistake(f"the axioms cannot be stratified: {problem}", position)

    levels = dict.fromkeys(reads, 0)
    changed = True
    while changed:
        changed = False
        for predicate, uses in reads.items():
            level = max((levels[other] + is_negated for other, is_negated in uses), default=0)
            changed |= level > levels[predicate]
            levels[predicate] = level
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


def _reachable(predicate: str, reads: dict[str, list[tuple[str, bool]]]) -> set[str]:
    reached, pending = {predicate}, [predicate]
    while pending:
        for other, _ in reads[pending.pop()]:
            if other not in reached:
                reached.add(other)
                pending.append(other)
    return reached
