"""Lays several training tasks side by side, to show how a sketch's effort grows.

Small tasks hardly tell a quick sketch from a slow one. Several of them as one task do. That task
may make no sense in its domain, as with two ferries that share one deck, so it is only for timing.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from siwr._model.task import And, Atom, Formula, Not, Or, Task

_MOST_PARTS, _MOST_OBJECTS, _MOST_FACTS = 8, 160, 3_000


def _facts(task: Task) -> int:
    return sum(map(len, task.facts.values()))


def probe(tasks: Sequence[Task]) -> Task | None:
    """None if the largest task is large enough by itself."""
    largest = sorted(tasks, key=lambda task: -len(task.objects) - _facts(task))[:_MOST_PARTS]
    parts: list[Task] = []
    for task in (largest * _MOST_PARTS)[:_MOST_PARTS]:
        objects = sum(len(part.objects) for part in [*parts, task])
        if objects > _MOST_OBJECTS or sum(map(_facts, [*parts, task])) > _MOST_FACTS:
            break
        parts += [task] * (task.domain == largest[0].domain)
    return _side_by_side(parts) if len(parts) > 1 else None


def _side_by_side(parts: Sequence[Task]) -> Task:
    domain = parts[0].domain
    objects: dict[str, None] = {}
    members: dict[str, dict[str, None]] = defaultdict(dict)
    facts: dict[str, dict[tuple[str, ...], None]] = defaultdict(dict)
    values: dict[str, dict[tuple[str, ...], float]] = defaultdict(dict)
    goals = []
    for number, part in enumerate(parts):
        own = (
            name
            for name in part.objects
            if name not in domain.constants and name not in domain.presumed
        )
        # No name in PDDL has a space.
        new = {name: f"{name} {number}" for name in own}
        objects.update(dict.fromkeys(_renamed(part.objects, new)))
        for kind, names in part.members.items():
            members[kind].update(dict.fromkeys(_renamed(names, new)))
        for predicate, rows in part.facts.items():
            facts[predicate].update(dict.fromkeys(_renamed(row, new) for row in rows))
        for function, table in part.function_values.items():
            values[function].update({_renamed(row, new): value for row, value in table.items()})
        goals.append(_renamed_formula(part.goal, new))
    return replace(
        parts[0],
        objects=list(objects),
        members={kind: list(names) for kind, names in members.items()},
        facts={predicate: list(rows) for predicate, rows in facts.items()},
        function_values=dict(values),
        goal=And(tuple(goals)),
    )


def _renamed(names: Iterable[str], new: Mapping[str, str]) -> tuple[str, ...]:
    return tuple(new.get(name, name) for name in names)


def _renamed_formula(formula: Formula, new: Mapping[str, str]) -> Formula:
    if isinstance(formula, Atom):
        return replace(formula, terms=_renamed(formula.terms, new))
    if isinstance(formula, Not):
        return Not(_renamed_formula(formula.operand, new))
    if isinstance(formula, And | Or):
        return type(formula)(tuple(_renamed_formula(each, new) for each in formula.operands))
    return replace(formula, body=_renamed_formula(formula.body, new))
