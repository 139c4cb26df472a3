"""Learns a sketch from small tasks of one domain."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Callable, Iterable

from siwr._base.errors import UsageError
from siwr._engine.job import checked_threads, feature_values
from siwr._engine.learner import Learner, Settings, named_sketch, new_learner
from siwr._engine.limits import Limit, LimitReached, Limits, checked_width, keep_finished
from siwr._engine.lowering.task import TaskModel
from siwr._engine.status import Status
from siwr._learn.names import with_names
from siwr._learn.probe import probe
from siwr._learn.result import FailedTask, Learned, LearningProgress
from siwr._learn.writing import sketch_file, training_record
from siwr._library.choice import GOAL_COUNT, load_sketch
from siwr._model.task import Task
from siwr._sketch.formats import parse_sketch

#: The seconds that are kept, or after Ctrl-C taken, to try the best sketch on every task. Of a time
#: limit it is a tenth at most.
_LAST_TRIALS = 2.0


def learn(
    tasks: Iterable[Task],
    *,
    width: int = 2,
    time_limit: Limit = None,
    memory_limit: Limit = None,
    seed: int = 0,
    threads: int | None = None,
    on_progress: Callable[[LearningProgress], object] | None = None,
) -> Learned:
    """Learn a terminating sketch from tasks of one domain. Some dozens of small ones are best.

    It looks for a sketch of width 1, and settles for one of up to `width` where that fails. The
    same tasks and `seed` give the same sketch, on any number of `threads`, unless a limit cuts
    learning short. The result then has the best sketch so far. `on_progress` is called before each
    round.
    """
    limits = Limits(time_limit, memory_limit)
    if isinstance(seed, bool) or not isinstance(seed, int):
        raise UsageError(f"a seed is a whole number, not {seed!r}")
    if on_progress is not None and not callable(on_progress):
        raise UsageError(f"on_progress is a function, not {type(on_progress).__name__}")
    checked = _checked_tasks(tasks)
    settings = Settings(checked_width(width), seed % 2**64, checked_threads(threads))
    return _Learning(checked, settings, limits).run(on_progress)


def _checked_tasks(given: Iterable[Task]) -> list[Task]:
    tasks = (
        [given] if isinstance(given, Task | str) or not isinstance(given, Iterable) else list(given)
    )
    for task in tasks:
        if not isinstance(task, Task):
            raise UsageError(f"learning takes tasks from load_task, not a {type(task).__name__}")
    checked = [task for task in tasks if isinstance(task, Task)]
    if not checked:
        raise UsageError("learning needs at least one task")

    def vocabulary(task: Task) -> object:
        predicates = task.domain.predicates.items()
        return [(name, len(each)) for name, each in predicates], list(task.domain.supertypes)

    for task in checked:
        if vocabulary(task) != vocabulary(checked[0]):
            raise UsageError(
                f"the tasks '{checked[0].name}' and '{task.name}' are not of one domain: "
                "their predicates or types differ"
            )
    return checked


class _Learning:
    """One call of `learn`."""

    def __init__(self, tasks: list[Task], settings: Settings, limits: Limits) -> None:
        self._tasks = tasks
        self._settings = settings
        self._limits = limits
        seconds = limits.seconds_left()
        #: When the present phase must end, in seconds from the start.
        self._deadline = seconds - min(_LAST_TRIALS, seconds / 10)
        self._watches_memory = True
        self._core: tuple[Learner, TaskModel] | None = None

    def _check(self) -> None:
        if self._limits.elapsed() >= self._deadline:
            raise LimitReached(Status.OUT_OF_TIME)
        (self._limits.check if self._watches_memory else self._limits.check_time)()

    def run(self, on_progress: Callable[[LearningProgress], object] | None) -> Learned:
        try:
            large = probe(self._tasks)
            self._core = new_learner(self._tasks, large, self._settings, self._limits, self._check)
            learner = self._core[0]
            while learner.advance():
                if on_progress:
                    on_progress(LearningProgress(*learner.standing(), self._limits.elapsed()))
            self._deadline = math.inf
            learner.conclude(True)
            return self._result(None)
        except LimitReached as reached:
            return self._cut_short(reached.status)
        except MemoryError:
            return self._cut_short(Status.OUT_OF_MEMORY)
        except KeyboardInterrupt as interrupt:
            keep_finished(interrupt, self._cut_short(Status.INTERRUPTED))
            raise

    def _cut_short(self, status: Status) -> Learned:
        self._deadline, self._watches_memory = self._limits.elapsed() + _LAST_TRIALS, False
        if self._core:
            with contextlib.suppress(LimitReached, MemoryError, KeyboardInterrupt):
                self._core[0].conclude(False)
        return self._result(status)

    def _result(self, limit: Status | None) -> Learned:
        core, tasks = self._core, self._tasks
        draft = named_sketch(core[0].sketch(), core[1]) if core else load_sketch(GOAL_COUNT)
        sketch = with_names(draft, tasks[0].domain)
        verdicts = list(zip(tasks, core[0].verdicts(), strict=True)) if core else []

        def tasks_that(status: str) -> list[Task]:
            return [task for task, verdict in verdicts if verdict["status"] == status]

        solved, untried = tasks_that("solved"), tasks_that("untried") if core else tasks
        failed = [
            FailedTask(
                task.name,
                v["status"],
                v["subproblems"],
                v["steps"],
                feature_values(sketch, v["values"]),
            )
            for task, v in verdicts
            if v["status"] in ("stuck", "too_slow")
        ]
        width = max((v["width"] for _, v in verdicts if v["status"] == "solved"), default=None)
        record = training_record(width, len(tasks), solved, len(untried))
        text = sketch_file(sketch, width, tasks, record)
        return Learned(
            limit or (Status.STUCK if failed or not solved else Status.SOLVED),
            parse_sketch(text),
            text,
            tuple(task.name for task in solved),
            tuple(failed),
            tuple(task.name for task in tasks_that("left_out")),
            tuple(task.name for task in untried),
            self._limits.elapsed(),
        )
