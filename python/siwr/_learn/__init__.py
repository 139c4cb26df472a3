"""Learns a sketch from small tasks of one domain."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Callable, Iterable

from siwr._base.errors import UsageError
from siwr._engine.job import checked_threads, feature_values
from siwr._engine.learner import Symbols
from siwr._engine.limits import Limit, LimitReached, Limits, checked_width, keep_finished
from siwr._engine.status import Status
from siwr._learn.curriculum import Curriculum
from siwr._learn.loop import Loop
from siwr._learn.names import with_names
from siwr._learn.probe import probe
from siwr._learn.result import FailedTask, Learned, LearningProgress
from siwr._learn.trials import PORTION, Run
from siwr._learn.writing import sketch_file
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
    learning = _Learning(
        _checked_tasks(tasks), checked_width(width), checked_threads(threads), limits
    )
    return learning.run(seed, on_progress)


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

    def __init__(self, tasks: list[Task], width: int, threads: int, limits: Limits) -> None:
        self._tasks = tasks
        self._width = width
        self._threads = threads
        self._limits = limits
        self._symbols = Symbols(tasks)
        seconds = limits.seconds_left()
        #: When the present phase must end, in seconds from the start.
        self._deadline = seconds - min(_LAST_TRIALS, seconds / 10)
        self._watches_memory = True
        self._loop: Loop | None = None

    def _check(self) -> None:
        if self._limits.elapsed() >= self._deadline:
            raise LimitReached(Status.OUT_OF_TIME)
        (self._limits.check if self._watches_memory else self._limits.check_time)()

    def run(self, seed: int, on_progress: Callable[[LearningProgress], object] | None) -> Learned:
        def on_round(loop: Loop) -> None:
            if on_progress:
                on_progress(self._progress(loop))

        try:
            large = probe(self._tasks)
            tasks = [*self._tasks, large] if large else self._tasks
            learner = self._symbols.learner(
                tasks, self._width, self._threads, self._limits, self._check
            )
            curriculum = Curriculum(learner, len(self._tasks), has_probe=large is not None)
            self._loop = loop = Loop(learner, curriculum, self._width, seed, on_round)
            loop.run()
            self._deadline = math.inf
            self._try_all(loop)
            loop.curriculum.settle([run.task for run in loop.trials.failed(loop.champion)])
            return self._result(None)
        except LimitReached as reached:
            return self._cut_short(reached.status)
        except MemoryError:
            return self._cut_short(Status.OUT_OF_MEMORY)
        except KeyboardInterrupt as interrupt:
            keep_finished(interrupt, self._cut_short(Status.INTERRUPTED))
            raise

    def _progress(self, loop: Loop) -> LearningProgress:
        examples, _, features = loop.learner.sizes()
        outcomes = loop.trials.outcomes.get(loop.champion, {}).items()
        solved = sum(
            o["status"] == "solved"
            for run, o in outcomes
            if not run.order and run.task < len(self._tasks)
        )
        return LearningProgress(
            loop.rounds, examples, features, len(loop.champion), solved, self._limits.elapsed()
        )

    def _try_all(self, loop: Loop) -> None:
        loop.trials.widen(self._width)
        runs = [Run(task, 0) for task in loop.curriculum.tasks if task < len(self._tasks)]
        for start in range(0, len(runs), PORTION):
            loop.trials.try_out(loop.champion, runs[start : start + PORTION])

    def _cut_short(self, status: Status) -> Learned:
        self._deadline, self._watches_memory = self._limits.elapsed() + _LAST_TRIALS, False
        if self._loop:
            with contextlib.suppress(LimitReached, MemoryError, KeyboardInterrupt):
                self._try_all(self._loop)
        return self._result(status)

    def _result(self, limit: Status | None) -> Learned:
        loop, tasks = self._loop, self._tasks
        draft = (
            self._symbols.sketch(loop.learner.sketch(loop.champion))
            if loop
            else load_sketch(GOAL_COUNT)
        )
        sketch = with_names(draft, tasks[0].domain)
        outcomes = loop.trials.outcomes.get(loop.champion, {}) if loop else {}
        solved, failed, left_out, untried, widths = [], [], [], [], []
        for number, task in enumerate(tasks):
            outcome = outcomes.get(Run(number, 0))
            if outcome is None:
                untried.append(task.name)
            elif outcome["status"] == "solved":
                solved.append(task)
                widths.append(outcome["width"])
            elif loop and not loop.curriculum.is_left_out(number):
                values = feature_values(sketch, outcome["values"])
                cause = "stuck" if outcome["status"] == "stuck" else "too_slow"
                failed.append(
                    FailedTask(task.name, cause, outcome["subproblems"], outcome["steps"], values)
                )
            else:
                left_out.append(task.name)
        text = sketch_file(sketch, max(widths, default=None), tasks, solved, len(untried))
        return Learned(
            limit or (Status.STUCK if failed or not solved else Status.SOLVED),
            parse_sketch(text),
            text,
            tuple(task.name for task in solved),
            tuple(failed),
            tuple(left_out),
            tuple(untried),
            self._limits.elapsed(),
        )
