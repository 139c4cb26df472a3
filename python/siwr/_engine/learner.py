"""Takes training tasks to the core's learner, and brings its sketches back with names."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import takewhile
from typing import TYPE_CHECKING, Any, NamedTuple

from siwr import _core
from siwr._core import Learner as Learner
from siwr._engine.limits import Limits
from siwr._engine.lowering.task import TaskModel
from siwr._model.task import Task
from siwr._sketch import Change, Expression, Rule, Sketch
from siwr._sketch.expressions import ALL_PAIRS, GOAL_COUNT, TOP, build, nominal, nullary, primitive

if TYPE_CHECKING:
    from siwr._core import TrialOutcome as TrialOutcome

#: A feature's number in the pool, and the core's number for what is asked of it.
Clause = tuple[int, int]


class Step(NamedTuple):
    """One rule: the progress that it makes, and its other conditions and effects."""

    aim: Clause
    guards: tuple[Clause, ...] = ()


#: A sketch in the making. rust/core/src/learn/draft.rs says what it means.
Draft = tuple[Step, ...]


def as_draft(steps: Sequence[tuple[Clause, Sequence[Clause]]]) -> Draft:
    return tuple(Step(aim, tuple(guards)) for aim, guards in steps)


GOAL_COUNTER = as_draft(_core.goal_counter_draft())


class Symbols:
    """The predicates, types and constants that a learned sketch may name, by their numbers."""

    def __init__(self, tasks: Sequence[Task]) -> None:
        domain = tasks[0].domain
        # In a sketch, a predicate hides a type of the same name.
        self._types = [name for name in domain.supertypes if name not in domain.predicates]
        self._predicates = [*domain.predicates, *self._types]
        columns = zip(*(task.domain.constants for task in tasks), strict=False)
        self._constants = [names[0] for names in takewhile(lambda n: len(set(n)) == 1, columns)]

    def learner(
        self,
        tasks: Sequence[Task],
        width: int,
        threads: int,
        limits: Limits,
        check: Callable[[], None],
    ) -> Learner:
        """Its calls end with whatever `check` raises."""

        def room() -> int:
            check()
            return limits.bytes_left()

        def lowered(task: Task) -> object:
            check()
            model = TaskModel(task, limits, is_whole=True)
            for name in self._types:
                model.type_predicate((name,))
            return model.lower()

        counts = len(self._predicates), len(self._constants)
        return Learner(map(lowered, tasks), counts, width, threads, room)

    def sketch(self, plain: _core.PlainSketch) -> Sketch:
        """Its features and rules are named by their numbers."""
        nodes: list[Expression] = []
        for op, numbers in plain["expressions"]:
            nodes.append(self._node(op, numbers, nodes))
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

    def _node(self, op: str, numbers: list[int], nodes: list[Expression]) -> Expression:
        if op in ("state_atoms", "goal_atoms"):
            name, positions = self._predicates[numbers[0]], numbers[1:]
            atoms = primitive(name, *positions) if positions else nullary(name)
            return build("goal", atoms) if op == "goal_atoms" else atoms
        if op == "nominal":
            return nominal(self._constants[numbers[0]])
        if op == "projection":
            return _projection(nodes[numbers[0]], numbers[1])
        if op == "inverse":
            return _inverse(nodes[numbers[0]])
        if op in ("top", "all_pairs"):
            return TOP if op == "top" else ALL_PAIRS
        return build(op, *(nodes[number] for number in numbers))


def _inverse(role: Expression) -> Expression:
    """The role turned round, in the form that is easiest to read."""
    if role.op == "primitive":
        return primitive(str(role.name), *role.positions[::-1])
    if role.op == "inverse":
        return role.operands[0]
    if role.op in ("goal", "compose"):
        return build(role.op, *map(_inverse, role.operands[::-1]))
    return build("inverse", role)


def _projection(role: Expression, position: int) -> Expression:
    if role.op == "inverse":
        return _projection(role.operands[0], 1 - position)
    return build("projection", role, positions=(position,))
