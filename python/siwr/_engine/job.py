"""One run of the core: what goes in, and the calls that come back while it works."""

from __future__ import annotations

import copy
import math
import operator
import os
from collections.abc import Callable, Sequence
from functools import cache

from siwr import _core
from siwr._base.errors import InputError, UsageError
from siwr._base.hints import TYPE_CHECKING, Any, NamedTuple
from siwr._base.memory import MIB, spare_address_space
from siwr._base.records import replace
from siwr._base.text import listed
from siwr._core import INFINITY
from siwr._core import BestPlan as BestPlan
from siwr._engine.limits import Limits
from siwr._engine.lowering import CoreFact, Model
from siwr._engine.lowering.sketch import LoweredSketch
from siwr._engine.lowering.task import TaskModel
from siwr._engine.status import BEST_FIRST, LearningStage, Progress, Status
from siwr._engine.values import Values
from siwr._model.task import Task
from siwr._sketch import Boolean, Sketch
from siwr._sketch.expressions import has_python_feature, without_negations

if TYPE_CHECKING:
    from siwr._core import Effort as Effort
    from siwr._core import Exploration as Exploration
    from siwr._core import Outcome as Outcome
    from siwr._core import Race as Race
    from siwr._core import ReachableState as ReachableState
    from siwr._core import Snapshot as Snapshot
    from siwr._model.simulator import Simulator

VERSION = _core.VERSION

ProgressCallback = Callable[[Progress], object]

#: The address space of a thread: its stacks, and the heap that the C library reserves for it.
_BYTES_PER_THREAD = 80 * MIB
_SIMULATOR_METHODS = ("initial_state", "successors", "atoms", "is_goal")


class Bounds(NamedTuple):
    """How hard SIW_R searches in one subproblem."""

    min_width: int
    max_width: int
    #: The work for finding the goal itself where no rule applies. None is no limit.
    effort_without_rule: int | None = None


class Allowance(NamedTuple):
    """The counted work for making a plan cheaper: see rust/core/src/improve/mod.rs."""

    most: int
    patience: int


class Segment(NamedTuple):
    """A subproblem as the core has solved it."""

    rule: int | None
    width: int
    labels: list[list[int]]
    #: The features' numbers at its end.
    values: list[int]
    expanded: int
    generated: int
    is_bridge: bool


def segments_of(outcome: Outcome) -> list[Segment]:
    return [*map(Segment._make, outcome["segments"])]


def labels_of(outcome: Outcome, first_segment: int = 0) -> list[list[int]]:
    return [label for each in segments_of(outcome)[first_segment:] for label in each.labels]


def require_problem(problem: object) -> None:
    """Refuse what is neither a task nor a simulator."""
    if isinstance(problem, Task):
        return
    missing = [name for name in _SIMULATOR_METHODS if not callable(getattr(problem, name, None))]
    if missing:
        raise UsageError(
            f"expected a task from load_task or make_task, or a simulator, but this "
            f"{type(problem).__name__} is no task and has no "
            + ", ".join(f"{name}()" for name in missing)
        )


def checked_threads(threads: int | None, jobs: int = 1) -> int:
    """By default the cores that the process may use, shared out among so many `jobs`.

    Under a limit on address space, it is no more than fit.
    """
    if threads is None:
        threads = max(1, _usable_cores(_affinity()) // jobs)
    if isinstance(threads, bool) or not hasattr(threads, "__index__") or threads < 1:
        raise UsageError(f"threads is a whole number from 1 up, not {threads!r}")
    return min(int(threads), 1 + spare_address_space() // _BYTES_PER_THREAD)


def _affinity() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else 0


@cache
def _usable_cores(_affinity: int) -> int:
    """This reads files, so it is asked again only when the affinity has changed."""
    return _core.usable_cores()


def runs_python(problem: object, sketch: Sketch) -> bool:
    """Whether the search calls the user's code: a simulator, or a function as a feature."""
    return not isinstance(problem, Task) or has_python_feature(sketch.features.values())


def feature_values(sketch: Sketch, numbers: Sequence[int]) -> Values:
    """The core's numbers as the values of the sketch's features."""
    return {
        name: bool(n) if isinstance(feature, Boolean) else math.inf if n == INFINITY else n
        for (name, feature), n in zip(sketch.features.items(), numbers, strict=False)
    }


def _model_of(problem: Task | Simulator[Any, Any], limits: Limits, is_whole: bool = False) -> Model:
    if isinstance(problem, Task):
        return TaskModel(problem, limits, is_whole)
    from siwr._engine.lowering.simulator import SimulatorModel

    return SimulatorModel(problem)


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
        work_limit: int | None = None,
        is_whole: bool = False,
    ) -> None:
        #: The Ctrl-C that ended the call, which then gives what it had finished.
        self.interrupt: KeyboardInterrupt | None = None
        self._work_limit = work_limit
        self.problem = problem
        self.model = _model_of(problem, limits, is_whole)
        self._models: dict[str, Model] = {}
        self.sketch = self.model.bind(sketch)
        self.lowered_sketch = LoweredSketch(self.sketch, self.model)
        self._limits = limits
        self._on_progress = on_progress
        self._names = list(self.sketch.features)
        # The core counts only its own memory, and Python's callbacks can hold any amount.
        self._runs_python = runs_python(problem, sketch)

    def siw_r(
        self, bounds: Bounds, *, proves: bool = True, skips: bool = True
    ) -> tuple[Outcome, Effort]:
        """With `proves`, a failure is followed by a bounded attempt to prove that there is no plan.

        Without `skips` it takes no shortcut, which changes only its effort.
        """
        proof_effort = self.model.proof_effort if proves else None
        return _core.siw_r(self, bounds, proof_effort, skips)

    def follower(self, bounds: Bounds, is_patient: bool) -> _core.Follower:
        """SIW_R a subproblem at a time. Unless it `is_patient`, it gives up where it stalls."""
        return _core.Follower(self, bounds, self.model.proof_effort, is_patient)

    def race(
        self, sketch: Bounds | None, siw: Bounds | None, threads: int, learns: bool = False
    ) -> tuple[Race, Effort]:
        """Best-first search, after this job's sketch and after SIW if those have bounds."""
        return _core.race(self, sketch, siw, learns and isinstance(self.problem, Task), threads)

    def is_solvable(self) -> bool | None:
        """By best-first search on one thread. None if a limit is reached."""
        status = self.race(None, None, threads=1)[0]["outcome"]["status"]
        self.raise_interrupt()
        return {"solved": True, "unsolvable": False}.get(status)

    def as_run_by(self, search: str, sketch: Sketch) -> Job:
        """The job that puts names to what one search of a race has found, with its own sketch."""
        job = copy.copy(self)
        job.model, job.sketch = self.model_for(search), sketch
        return job

    def improve(
        self,
        start: tuple[BestPlan, object],
        bounds: Bounds,
        allowance: Allowance | None,
        threads: int,
    ) -> tuple[bool, Effort]:
        """It starts from a plan, and from the ground task of a race if there is one. Tells whether
        the plan is then proved cheapest. Without an allowance, nothing else but a limit ends it."""
        return _core.improve(self, start, bounds, allowance, threads)

    def explore(self) -> Exploration:
        return _core.explore(self)

    def walk(self, shown: list[int], choices: Sequence[int]) -> list[Snapshot] | None:
        """None if a limit is reached."""
        snapshots = _core.walk(self, shown, list(choices))
        self.raise_interrupt()
        return snapshots

    def near_misses(
        self, is_wide: bool
    ) -> list[tuple[int, list[int], list[list[int]], list[int], list[int]]]:
        misses = _core.near_misses(self, is_wide)
        self.raise_interrupt()
        return misses

    def reachable_facts(self, most: int) -> set[tuple[str, ...]] | None:
        """Those that a task reaches when deletes are ignored. None past `most` or a limit."""
        facts = _core.reachable_facts(self, most)
        self.raise_interrupt()
        return None if facts is None else set(filter(None, map(self.model.fact, facts)))

    def raise_interrupt(self) -> None:
        if self.interrupt:
            raise self.interrupt

    def values(self, numbers: Sequence[int]) -> Values:
        return feature_values(self.sketch, numbers)

    def actions(self, labels: Sequence[Sequence[int]]) -> list[Any]:
        return [self.model.action(label) for label in labels]

    def rule_name(self, number: int | None) -> str | None:
        return None if number is None else self.sketch.rules[number].name

    def literal(self, fact: CoreFact, positive: bool) -> str:
        atom = listed(map(str, self.model.fact(fact) or ()))
        return atom if positive else f"(not {atom})"

    # The core calls the rest.

    def lowered_task(self) -> object:
        return self.model.lower() if isinstance(self.problem, Task) else None

    def model_for(self, search: str) -> Model:
        """A simulator's model holds the states of one search, so each of a race has its own."""
        if search not in self._models:
            is_taken = self._models and not isinstance(self.problem, Task)
            self._models[search] = _model_of(self.problem, self._limits) if is_taken else self.model
        return self._models[search]

    def allowance(self) -> tuple[float, int, int | None]:
        return self._limits.seconds_left(), self._limits.core_bytes(), self._work_limit

    def poll(
        self,
        subproblems: int,
        expanded: int,
        generated: int,
        values: list[int],
        is_best_first: bool,
        estimate: int | None,
        learning: tuple[int, int, bool] | None,
    ) -> str | None:
        """Report progress, and name a limit that only Python can tell has been reached."""
        if self._on_progress:
            seconds = self._limits.elapsed()
            if is_best_first:
                progress = Progress(0, expanded, generated, {}, seconds, BEST_FIRST, estimate)
            else:
                progress = Progress(subproblems, expanded, generated, self.values(values), seconds)
            self._on_progress(replace(progress, learning=learning and LearningStage(*learning)))
        if not self._limits.seconds_left():
            return Status.OUT_OF_TIME.value
        is_full = self._runs_python and not self._limits.mib_left()
        return Status.OUT_OF_MEMORY.value if is_full else None

    def feature(self, number: int, label: list[int], toggled: list[CoreFact]) -> int:
        name = self._names[number]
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
