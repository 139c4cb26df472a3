"""`evaluate`: a sketch's features in one state."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from siwr._base.errors import InputError
from siwr._base.records import dataclass
from siwr._engine.job import require_problem
from siwr._engine.restart import SimulatorFrom
from siwr._engine.values import Values
from siwr._engine.views import view_after, walk
from siwr._library.choice import SketchSource, load_sketch
from siwr._model.simulator import is_same_action
from siwr._model.task import Task
from siwr._sketch import Role
from siwr._sketch.sketch import applicable_rules

if TYPE_CHECKING:
    from siwr._model.simulator import Simulator


@dataclass(frozen=True)
class Evaluation:
    """A state as a sketch sees it."""

    values: Values
    #: The members of the sketch's `let` definitions: objects, and pairs of objects.
    concepts: dict[str, list[Any]]
    roles: dict[str, list[tuple[Any, ...]]]
    #: The rules whose conditions hold.
    applicable_rules: list[str]


def evaluate(
    task: Task | Simulator[Any, Any], sketch: SketchSource, actions: Any = ()
) -> Evaluation:
    """A sketch's features in the initial state, or after some actions, such as `result.actions`.

    For a task, the actions may also be a plan's path or text. One that is not applicable raises
    `InputError`.
    """
    require_problem(task)
    loaded = load_sketch(sketch)
    if isinstance(task, Task):
        view = view_after(task, loaded, actions)
    else:
        view = walk(_simulated(task, actions), loaded)[0]
    roles = {name for name, defined in loaded.definitions.items() if isinstance(defined, Role)}
    return Evaluation(
        view.values,
        {
            name: [each[0] for each in rows]
            for name, rows in view.members.items()
            if name not in roles
        },
        {name: rows for name, rows in view.members.items() if name in roles},
        applicable_rules(loaded, view.values),
    )


def _simulated(simulator: Simulator[Any, Any], actions: Iterable[Any]) -> Simulator[Any, Any]:
    state = simulator.initial_state()
    for number, wanted in enumerate(actions, 1):
        found = [s for action, s in simulator.successors(state) if is_same_action(action, wanted)]
        if not found:
            raise InputError(f"step {number}, {wanted!r:.80}, is not applicable")
        state = found[0]
    return SimulatorFrom(simulator, state)
