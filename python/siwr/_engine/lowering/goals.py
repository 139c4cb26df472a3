"""Splits a goal into the top-level goals that the goal counter counts."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, partial
from itertools import product

from siwr._model.task import (
    And,
    Atom,
    Exists,
    Forall,
    Formula,
    Not,
    Or,
    Task,
    atoms_in,
    fluent_predicates,
)

#: The most atoms that universal quantifiers may be written out to. Past it, each is one goal.
#: No limit is watched between two goals, so this also keeps the splitting short.
_MAX_ATOMS = 100_000

Binding = Mapping[str, str]


def objects_of(types: tuple[str, ...], task: Task) -> Sequence[str]:
    """The objects that have any of the types."""
    return list(dict.fromkeys(name for kind in types for name in task.members[kind]))


class GoalSplitter:
    """Opens conjunctions and universals, and drops the cases that static facts decide."""

    def __init__(self, task: Task) -> None:
        self._task = task
        self._atoms_left = _MAX_ATOMS
        self._objects_of = cache(partial(objects_of, task=task))
        self._fluent = fluent_predicates(task.domain)
        self._static_facts: dict[str, set[tuple[str, ...]]] = {}

    def split(
        self, goal: Formula, binding: Binding, positive: bool = True
    ) -> Iterator[tuple[Formula, Binding]]:
        """Each top-level goal, with the objects for its free variables."""
        conjunction, universal = (And, Forall) if positive else (Or, Exists)
        if isinstance(goal, Not):
            yield from self.split(goal.operand, binding, not positive)
        elif isinstance(goal, And | Or):
            cases = goal.operands
            if not isinstance(goal, conjunction):
                values = [self._static_value(case, binding) for case in cases]
                if positive in values:
                    return
                cases = tuple(c for c, value in zip(cases, values, strict=True) if value is None)
            if isinstance(goal, conjunction) or len(cases) == 1:
                for case in cases:
                    yield from self.split(case, binding, positive)
            else:
                yield goal if positive else Not(goal), binding
        elif (
            isinstance(goal, Exists | Forall)
            and isinstance(goal, universal)
            and (instances := self._instances(goal)) is not None
        ):
            for instance in instances:
                yield from self.split(goal.body, {**binding, **instance}, positive)
        else:
            yield goal if positive else Not(goal), binding

    def _instances(self, goal: Exists | Forall) -> Iterator[Binding] | None:
        ranges = [self._objects_of(variable.types) for variable in goal.variables]
        atoms = math.prod(map(len, ranges)) * max(1, sum(1 for _ in atoms_in(goal.body)))
        if atoms > self._atoms_left:
            return None
        self._atoms_left -= atoms
        names = [variable.name for variable in goal.variables]
        return (dict(zip(names, objects, strict=True)) for objects in product(*ranges))

    def _static_value(self, formula: Formula, binding: Binding) -> bool | None:
        if isinstance(formula, Not):
            value = self._static_value(formula.operand, binding)
            return None if value is None else not value
        if not isinstance(formula, Atom) or formula.predicate in self._fluent:
            return None
        arguments = tuple(binding.get(term, term) for term in formula.terms)
        if formula.predicate not in self._task.domain.predicates:
            return arguments[0] == arguments[1]
        if formula.predicate not in self._static_facts:
            self._static_facts[formula.predicate] = set(self._task.facts.get(formula.predicate, ()))
        return arguments in self._static_facts[formula.predicate]
