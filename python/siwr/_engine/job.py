"""One run of the core: what goes in, and the calls that come back while it works."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from siwr import _core
from siwr._base.errors import InputError, UsageError
from siwr._core import INFINITY
from siwr._engine.limits import Limits
from siwr._engine.lowering import CoreFact, Model
from siwr._engine.lowering.sketch import LoweredSketch
from siwr._engine.lowering.task import TaskModel
from siwr._engine.status import Progress
from siwr._engine.values import Values
from siwr._model.task import Task
from siwr._sketch import Boolean, Sketch
from siwr._sketch.expressions import without_negations

if TYPE_CHECKING:
    from siwr._core import Effort as Effort
    from siwr._core import Exploration as Exploration
    from siwr._core import Outcome as Outcome
    from siwr._core import ReachableState as ReachableState
    from siwr._core import Snapshot as Snapshot
    from siwr._model.simulator import Simulator

VERSION = _core.VERSION

ProgressCallback = Callable[[Progress], object]

_SIMULATOR_METHODS = ("initial_state", "successors", "atoms", "is_goal")


def require_problem(problem: object) -> None:
    """Refuse what is neither a task nor a simulator."""
    missing = [name for name in _SIMULATOR_METHODS if not callable(getattr(problem, name, None))]
    if missing and not isinstance(problem, Task):
        raise UsageError(
            f"expected a task from load_task or a simulator, but this {type(problem).__name__} "
            f"is no task and has no {', '.join(f'{name}()' for name in missing)}"
        )


def runs_python(problem: object, sketch: Sketch) -> bool:
    """Whether the search calls the user's code: a simulator, or a function as a feature."""
    return not isinstance(problem, Task) or any(
        without_negations(feature)[0].op == "python" for feature in sketch.features.values()
    )


class Job:
    """A problem with a sketch. It serves one call of the core.

    If time runs out while a task is lowered, `LimitReached` comes from here or from that call.
    """

    def __init__(
        self,
        problem: Task | Simulator[Any, Any],
        sketch: Sketch,
        limits: Limits,
        on_progress: ProgressCallback | None = None,
    ) -> None:
        self.model: Model
        if isinstance(problem, Task):
            self.model = TaskModel(problem, limits)
        else:
            from siwr._engine.lowering.simulator import SimulatorModel

            self.model = SimulatorModel(problem)
        self.sketch = self.model.bind(sketch)
        self.lowered_sketch = LoweredSketch(self.sketch, self.model)
        self._limits = limits
        self._on_progress = on_progress
        features = self.sketch.features.items()
        self._kinds = [(name, isinstance(feature, Boolean)) for name, feature in features]
        # The core counts only its own memory, and Python's callbacks can hold any amount.
        self._runs_python = runs_python(problem, sketch)

    def siw_r(self, min_width: int, max_width: int, skips: bool = True) -> tuple[Outcome, Effort]:
        """Without `skips` the search takes no shortcut, which changes only its effort."""
        return _core.siw_r(self, min_width, max_width, self.model.proof_effort, skips)

    def explore(self) -> Exploration:
        return _core.explore(self)

    def walk(self, shown: list[int], choices: Sequence[int]) -> list[Snapshot] | None:
        """None if a limit is reached."""
        return _core.walk(self, shown, list(choices))

    def values(self, numbers: Sequence[int]) -> Values:
        return {
            name: bool(number) if is_boolean else math.inf if number == INFINITY else number
            for (name, is_boolean), number in zip(self._kinds, numbers, strict=False)
        }

    def actions(self, labels: Sequence[Sequence[int]]) -> list[Any]:
        return [self.model.action(label) for label in labels]

    def rule_name(self, number: int | None) -> str | None:
        return None if number is None else self.sketch.rules[number].name

    def literal(self, fact: CoreFact, positive: bool) -> str:
        atom = f"({' '.join(map(str, self.model.fact(fact) or ()))})"
        return atom if positive else f"(not {atom})"

    # The core calls the rest.

    def allowance(self) -> tuple[float, int]:
        return self._limits.seconds_left(), self._limits.core_bytes()

    def poll(self, subproblems: int, expanded: int, generated: int, values: list[int]) -> bool:
        """Report progress, and tell whether there is memory left."""
        if self._on_progress:
            seconds = self._limits.elapsed()
            self._on_progress(
                Progress(subproblems, expanded, generated, self.values(values), seconds)
            )
        return not self._runs_python or self._limits.mib_left() > 0

    def feature(self, number: int, label: list[int], toggled: list[CoreFact]) -> int:
        name = self._kinds[number][0]
        feature, negated = without_negations(self.sketch.features[name])
        assert feature.function is not None
        value = feature.function(self.model.state(label, toggled))
        if isinstance(feature, Boolean):
            return int(bool(value) != negated)
        if isinstance(value, float) and (value == math.inf or value.is_integer()):
            value = INFINITY if value == math.inf else int(value)
        if not hasattr(value, "__index__") or not 0 <= operator.index(value) <= INFINITY:
            raise InputError(
                f"feature '{name}' must be a whole number from 0 up or math.inf, not {value!r:.80}"
            )
        return operator.index(value)
