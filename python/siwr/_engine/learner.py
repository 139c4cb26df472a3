"""Takes training tasks to the core's learner, and brings a learned sketch back with names."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import takewhile
from typing import TYPE_CHECKING, Any, NamedTuple

from siwr._core import Learner as Learner
from siwr._engine.limits import Limits
from siwr._engine.lowering.task import TaskModel
from siwr._model.task import Task
from siwr._sketch import Change, Expression, Rule, Sketch
from siwr._sketch.expressions import (
    GOAL_COUNT,
    TOP,
    as_expression,
    build,
    nominal,
    nullary,
    primitive,
)

if TYPE_CHECKING:
    from siwr._core import PlainSketch as PlainSketch
    from siwr._core import Verdict as Verdict


class Settings(NamedTuple):
    width: int
    seed: int
    threads: int


def new_learner(
    tasks: Sequence[Task],
    probe: Task | None,
    settings: Settings,
    limits: Limits,
    check: Callable[[], None],
) -> tuple[Learner, TaskModel]:
    """With the model that has the names for its sketch. Its calls raise what `check` raises."""

    def room() -> int:
        check()
        return limits.bytes_left()

    def model_of(task: Task) -> TaskModel:
        check()
        model = TaskModel(task, limits, is_whole=True)
        for name in tasks[0].domain.supertypes:  # so each type has one number in all tasks
            model.type_predicate((name,))
        return model

    def lowered(task: Task) -> object:
        model = model_of(task)
        return model.lower(), model.lower_costs()

    columns = zip(*(task.domain.constants for task in tasks), strict=False)
    constants = len(list(takewhile(lambda names: len(set(names)) == 1, columns)))
    first = model_of(tasks[0])
    domain = first.lower_learnable(constants)
    return Learner(map(lowered, tasks), probe and lowered(probe), domain, settings, room), first


def named_sketch(plain: PlainSketch, model: TaskModel) -> Sketch:
    """It has the domain's words. Its features and rules are named by their numbers."""
    predicates = model.predicate_names()
    nodes: list[Expression] = []

    def node(op: str, numbers: list[int]) -> Expression:
        if op in ("state_atoms", "goal_atoms"):
            name, positions = str(predicates[numbers[0]]), numbers[1:]
            atoms = primitive(name, *positions) if positions else nullary(name)
            return build("goal", atoms) if op == "goal_atoms" else atoms
        if op == "projection":
            return build(op, nodes[numbers[0]], positions=(numbers[1],))
        if op in ("nominal", "number"):
            return (
                nominal(model.object_name(numbers[0]))
                if op == "nominal"
                else as_expression(numbers[0])
            )
        return TOP if op == "top" else build(op, *(nodes[number] for number in numbers))

    for op, numbers in plain["expressions"]:
        nodes.append(node(op, numbers))
    features: dict[str, Any] = {
        f"f{number}": GOAL_COUNT if place is None else nodes[place]
        for number, place in enumerate(plain["features"])
    }
    rules = [
        Rule(
            f"r{number}",
            [(f"f{feature}", value) for feature, value in conditions],
            [(f"f{feature}", Change(word)) for feature, word in effects],
        )
        for number, (conditions, effects) in enumerate(plain["rules"])
    ]
    return Sketch(features, rules)
