"""Lays several training tasks side by side, to show how a sketch's effort grows.

Small tasks hardly tell a quick sketch from a slow one. Many of them as one task do. If every task
has two rooms, the large one has only two as well, with the balls of all its parts. It may make no
sense in its domain, as with a ferry that is in several ports, so no sketch need solve it.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, cycle, islice

from siwr._base.records import replace
from siwr._model.task import (
    And,
    Atom,
    Formula,
    Not,
    Or,
    Task,
    atoms_in,
    conjuncts,
    fluent_predicates,
)

_MOST_PARTS, _MOST_OBJECTS, _MOST_FACTS = 40, 600, 8_000
#: The parts are so many of the largest tasks, in turn.
_SOURCES = 8

#: The types and the static properties that some objects share.
_Kind = frozenset[str]


def _facts(task: Task) -> int:
    return sum(map(len, task.facts.values()))


def probe(tasks: Sequence[Task]) -> Task | None:
    """None if the largest task is large enough by itself."""
    ranked = sorted(tasks, key=lambda task: -len(task.universe) - _facts(task))
    alike = [task for task in ranked if task.domain == ranked[0].domain]
    parts: list[Task] = []
    objects = facts = 0
    for task in islice(cycle(alike[:_SOURCES]), _MOST_PARTS):
        objects, facts = objects + len(task.universe), facts + _facts(task)
        if objects > _MOST_OBJECTS or facts > _MOST_FACTS:
            break
        parts.append(task)
    return _side_by_side(parts, _fixed_kinds(alike)) if len(parts) > 1 else None


def _kinds(task: Task) -> dict[_Kind, list[str]]:
    """The problem's own objects."""
    domain, fluent = task.domain, fluent_predicates(task.domain)
    static = (item for item in task.facts.items() if item[0] not in fluent)
    properties = [(name, [row[0] for row in rows if len(row) == 1]) for name, rows in static]
    traits: dict[str, set[str]] = {name: set() for name in task.universe}
    for trait, names in chain(task.members.items(), properties):
        for name in names:
            traits[name].add(trait)
    kinds = defaultdict(list)
    for name, own in traits.items():
        if name not in domain.constants and name not in domain.presumed:
            kinds[frozenset(own)].append(name)
    return kinds


def _fixed_kinds(tasks: Sequence[Task]) -> set[_Kind]:
    """Those with as many objects in every task, unless that goes for all."""
    counts = [{(kind, len(names)) for kind, names in _kinds(task).items()} for task in tasks]
    fixed = set.intersection(*counts)
    if all(each == fixed for each in counts):
        return set()
    kinds = {kind for kind, _ in fixed}
    # Where every task has just one mover, a sketch may rely on that.
    return kinds - (_movers(tasks[0], kinds) - {kind for kind, count in fixed if count == 1})


def _movers(task: Task, fixed: set[_Kind]) -> set[_Kind]:
    """The kinds that are somewhere among the other objects. Shared, they would be in every part."""
    kind_of = {name: kind for kind, names in _kinds(task).items() for name in names}
    others = {name for name, kind in kind_of.items() if kind not in fixed}
    rows = (row for name in fluent_predicates(task.domain) for row in task.facts.get(name, ()))
    return {kind_of[row[0]] for row in rows if others & set(row[1:]) and row[0] in kind_of}


def _side_by_side(parts: Sequence[Task], fixed: set[_Kind]) -> Task:
    objects: dict[str, None] = {}
    members: dict[str, dict[str, None]] = defaultdict(dict)
    facts: dict[str, dict[tuple[str, ...], None]] = defaultdict(dict)
    values: dict[str, dict[tuple[str, ...], float]] = defaultdict(dict)
    goals: list[Formula] = []
    first = _kinds(parts[0])
    for number, part in enumerate(parts):
        new: dict[str, str] = {}
        own: set[str] = set()
        for kind, names in _kinds(part).items():
            is_shared = number == 0 or kind in fixed
            # No name in PDDL has a space.
            copies = first[kind] if is_shared else [f"{name} {number}" for name in names]
            new.update(zip(names, copies, strict=True))
            own.update(() if is_shared else names)
        objects.update(dict.fromkeys(_renamed(part.universe, new)))
        for type_name, listed in part.members.items():
            members[type_name].update(dict.fromkeys(_renamed(listed, new)))
        # What is said of the shared objects alone is left to the first part.
        for predicate, rows in part.facts.items():
            kept = (row for row in rows if number == 0 or not own.isdisjoint(row))
            facts[predicate].update(dict.fromkeys(_renamed(row, new) for row in kept))
        for goal in conjuncts(part.goal):
            if number == 0 or any(not own.isdisjoint(atom.terms) for atom in atoms_in(goal)):
                goals.append(_renamed_formula(goal, new))
        for function, table in part.function_values.items():
            values[function].update({_renamed(row, new): value for row, value in table.items()})
    return replace(
        parts[0],
        universe=list(objects),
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
