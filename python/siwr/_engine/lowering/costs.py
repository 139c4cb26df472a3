"""Lowers action costs. The core adds whole numbers, so it gets each cost in parts of 1."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cache

from siwr._model.task import Action, Atom, Task, cost_functions

#: For the learner, which compares several tasks and need not be exact.
USUAL_PARTS = 10**15
#: No cost has more parts, so that the sum over any plan fits in the core's 128 bits.
_MOST_DIGITS = 31


def _in_parts(cost: float, parts: int) -> int:
    if cost == int(cost):
        return int(cost) * parts
    from decimal import Decimal  # whole costs do not pay for it

    return round(Decimal(repr(cost)) * parts)


def parts_for(task: Task) -> tuple[int, bool]:
    """The fewest parts that make every cost whole, and True. If those are too many, then as many
    as fit, and False."""
    costs = {c for action in task.domain.actions for c in action.costs if not isinstance(c, Atom)}
    costs.update(
        *(task.function_values.get(name, {}).values() for name in cost_functions(task.domain))
    )
    fractions = [cost for cost in costs if cost != int(cost)]
    if not task.has_costs or not fractions:
        return 1, True
    from decimal import Decimal

    needed = max(-int(Decimal(repr(cost)).as_tuple().exponent) for cost in fractions)
    room = _MOST_DIGITS - len(str(int(max(costs))))
    return 10 ** min(needed, room), needed <= room


def lowered_costs(
    task: Task, actions: Sequence[Action], objects: Mapping[str, int], parts: int
) -> object:
    """Each action's constant and functions, and each function's values."""
    if not task.has_costs:
        return [], []
    functions, schemas = sorted(cost_functions(task.domain)), []
    for action in actions:
        terms = {**objects, **{v.name: ~n for n, v in enumerate(action.parameters)}}
        atoms = [cost for cost in action.costs if isinstance(cost, Atom)]
        constant = sum(_in_parts(c, parts) for c in action.costs if not isinstance(c, Atom))
        applied = [(functions.index(a.predicate), [terms[t] for t in a.terms]) for a in atoms]
        schemas.append((constant, applied))
    tables = (task.function_values.get(name, {}).items() for name in functions)
    number = objects.__getitem__
    return schemas, [
        [([*map(number, row)], _in_parts(value, parts)) for row, value in table] for table in tables
    ]


def typical_costs(task: Task, actions: Sequence[Action]) -> object:
    """The same, but a function counts with the mean of its values."""

    @cache
    def mean(function: str) -> float:
        values = task.function_values.get(function)
        return sum(values.values()) / len(values) if values else 0

    sums = (sum(mean(c.predicate) if isinstance(c, Atom) else c for c in a.costs) for a in actions)
    return [(_in_parts(cost, USUAL_PARTS), ()) for cost in sums if task.has_costs], ()
