"""Tasks from Python's own data. A name is looked up, and never becomes part of a text to parse."""

# mypy: disable-error-code="import-untyped"
from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from siwr._base.errors import InputError
from siwr._base.records import replace
from siwr._base.text import fold
from siwr._model.task import (
    TOTAL_COST,
    And,
    Costs,
    Domain,
    Goal,
    Objects,
    Task,
    cost_functions,
)
from siwr._pddl import load_domain
from siwr._pddl.data.builder import Builder
from siwr._pddl.data.names import checked_name, completed, shown
from siwr._pddl.problem import with_metric

if TYPE_CHECKING:
    import pddl.core


def make_task(
    domain: str | os.PathLike[str] | pddl.core.Domain | Domain,
    objects: Objects = (),
    init: Iterable[Sequence[str]] = (),
    goal: Goal = (),
    *,
    costs: Costs | None = None,
    metric: str | None = TOTAL_COST,
    name: str = "task",
) -> Task:
    """A task of a domain, which is given as for `load_domain`.

    `objects` maps each name to its type, or only lists the names. `init` has atoms like
    `("at", "a", "x")`. `goal` has such atoms, negated ones like `("not", ("at", "a", "x"))` and
    PDDL text, or is one such text. `costs` maps terms like `("length", "x", "y")` to their values.
    Plans are priced by the function `metric` if the domain increases it, and else by their length.

    Raises `InputError` for a wrong name or atom.
    """
    checked = load_domain(domain)
    metrics = [TOTAL_COST, *checked.counters]
    if metric is not None and fold(str(metric)) not in metrics:
        raise InputError(f"unknown metric {metric!r}; the domain has {', '.join(metrics)}")
    metric = metric and fold(metric)
    checked = with_metric(checked, metric)
    has_costs = metric is not None and any(action.costs for action in checked.actions)
    word = checked_name(name, "task")
    empty = Task(checked, word, (), {}, {}, And(), {}, has_costs, metric or TOTAL_COST)
    builder = Builder(empty, objects)
    task = builder.task(init, goal, costs)
    task = replace(task, spelling=completed(task.spelling, checked))
    if costs is None and (needed := sorted(cost_functions(checked))):
        raise InputError(
            f"an action's cost is the function '{needed[0]}'; give its values as costs"
        )
    for atom in builder.derived:
        if atom not in task.initial_state.atoms:
            raise InputError(f"{shown(atom)} in init is derived, and does not follow from the rest")
    return task


def replaced(
    task: Task,
    objects: Objects | None,
    init: Iterable[Sequence[str]] | None,
    goal: Goal | None,
    costs: Costs | None,
) -> Task:
    """See `Task.replace`."""
    return Builder(task, objects).task(init, goal, costs)
