"""Which tasks to learn from, and which of them are known to have a plan."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random
from typing import TypeVar

from siwr._engine.learner import Learner

_T = TypeVar("_T")

#: About so many examples come from plans, each with this weight.
_PLAN_EXAMPLES, _PLAN_WEIGHT = 320, 0.4
_TASKS_TO_STUDY = 40
#: A task with more objects or goals is large: an example shows too little of its neighbourhood.
_MOST_OBJECTS, _MOST_GOALS = 60, 30
#: With fewer small tasks than this, some are made.
_FEWEST_SMALL = 6
_GOALS_OF_MADE_TASKS = (1, 2, 2, 3, 3, 3, 4, 4, 4, 5, 5, 6, 6, 8, 8, 10)
#: The work that best-first search gets to show that a task has a plan: some seconds' worth.
_SOLVING_EFFORT = 40_000_000
#: What it gets at the start, to show that a small task has none.
_PROVING_EFFORT = 2_000_000


def spread(items: Sequence[_T], count: int) -> list[_T]:
    """At most `count` of the items, evenly spaced, with the first and the last."""
    if len(items) <= count:
        return list(items)
    return [items[place * (len(items) - 1) // max(count - 1, 1)] for place in range(count)]


class Curriculum:
    """Tasks are known by their numbers. The user's come first, and then those made from them."""

    def __init__(self, learner: Learner, given: int, has_probe: bool) -> None:
        self._learner = learner
        #: The task that is only for timing.
        self.probe = given if has_probe else None
        #: From the smallest.
        self.tasks = sorted(range(given), key=self.size)
        #: For a task that was looked at: whether it has a plan, or None if that is not known.
        self.has_plan: dict[int, bool | None] = {}

    def size(self, task: int) -> int:
        return sum(self._learner.task_size(task))

    def begin(self, random: Random) -> None:
        """Make the first examples, from plans for the smaller tasks."""
        small = [task for task in self.tasks if self._is_small(task)]
        studied = self._study(spread(small[: max(16, 4 * len(self.tasks) // 5)], _TASKS_TO_STUDY))
        if len(studied) < _FEWEST_SMALL:
            sources = [task for task in self.tasks if task not in studied][:8] or self.tasks
            wishes = [
                (sources[place % len(sources)], goals, random.getrandbits(32))
                for place, goals in enumerate(_GOALS_OF_MADE_TASKS * 2)
            ]
            made = self._study(self._learner.shrink(wishes))
            self.tasks = sorted([*self.tasks, *made], key=self.size)
            if not studied and not made:
                self._study(self.tasks[:_FEWEST_SMALL])

    def _is_small(self, task: int) -> bool:
        objects, _, goals = self._learner.task_size(task)
        return objects <= _MOST_OBJECTS and goals <= _MOST_GOALS

    def _study(self, tasks: list[int]) -> list[int]:
        """Gives those that it found a plan for."""
        count = min(16, _PLAN_EXAMPLES // max(len(tasks), 1))
        found = self._learner.study([(task, 1) for task in tasks], count, _PLAN_WEIGHT)
        solved = [task for task, is_solved in zip(tasks, found, strict=True) if is_solved]
        self.has_plan.update(dict.fromkeys(solved, True))
        others = [task for task in tasks if task not in solved]
        verdicts = zip(others, self._learner.solve(others, _PROVING_EFFORT), strict=True)
        self.has_plan.update({task: False for task, has_plan in verdicts if has_plan is False})
        return solved

    def is_left_out(self, task: int) -> bool:
        """It is taken back as soon as some sketch solves it."""
        return not self.has_plan.get(task, True)

    def settle(self, tasks: Sequence[int]) -> None:
        """Search for a plan of each task that has not been looked at."""
        unseen = [task for task in tasks if task not in self.has_plan]
        self.has_plan.update(zip(unseen, self._learner.solve(unseen, _SOLVING_EFFORT), strict=True))
