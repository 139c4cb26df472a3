"""Ranks drafts by what SIW_R really does with them.

Every draft takes a short quiz, from the smallest task up, until it cannot win. One that passes
takes the full exam, with every task in several orders, and what it fails there joins the quiz.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from random import Random
from statistics import fmean
from typing import TYPE_CHECKING, NamedTuple

from siwr._engine.learner import Draft, Learner
from siwr._learn.curriculum import Curriculum, spread

if TYPE_CHECKING:
    from siwr._engine.learner import TrialOutcome

_TIMED_TASKS, _OTHER_TASKS, _PORTION = 5, 12, 4
#: The shuffled runs of an exam, and the work after which the larger ones are left out.
_EXAM_RUNS, _EXAM_WORK = 180, 15_000_000
#: So little work is never held against a draft.
_SLACK = 500_000
_MARGIN = 0.04
_GROWTH = 0.5
#: The work that the probe may take, and how far behind a draft may be to be tried on it at all.
_PROBE_WORK, _MOST_TO_MAKE_UP = 25_000_000, 1.5
#: A draft is tried no further after so many failures.
_MOST_FAILURES = 4
#: What a draft pays, in doublings of the search's work, for plans twice as long, for a unit of
#: complexity, for any subproblem of width 2, for one in every run, and for failing every example.
_LENGTH, _COMPLEXITY, _ANY_WIDE, _ALL_WIDE, _MISSES = 3.0, 0.05, 0.7, 2.0, 2.0


class Run(NamedTuple):
    task: int
    #: 0 is the task as given. An odd order shuffles its objects, and an even one its actions too.
    order: int

    @property
    def weight(self) -> float:
        """A user seldom changes the order of the actions, so a failure then counts less."""
        return 0.25 if self.order and self.order % 2 == 0 else 1


class Grade(NamedTuple):
    """Less is better."""

    failures: float
    cost: float


class Examiner:
    def __init__(
        self, learner: Learner, curriculum: Curriculum, width: int, random: Random
    ) -> None:
        self.width = width
        self._learner = learner
        self._curriculum = curriculum
        self.outcomes: dict[Draft, dict[Run, TrialOutcome]] = {}
        self._probes: dict[Draft, TrialOutcome] = {}
        self._examined: set[Draft] = set()
        tasks = curriculum.tasks
        first = 2 * random.getrandbits(30) + 1
        self._largest = [Run(task, first) for task in tasks[-_TIMED_TASKS:]]
        middle = max(0, 2 * len(tasks) // 5 - _TIMED_TASKS // 2)
        self._middling = [Run(task, first) for task in tasks[middle : middle + _TIMED_TASKS]]
        others = (Run(task, 0) for task in spread(tasks, _OTHER_TASKS))
        self._measured = list(dict.fromkeys([*others, *self._middling, *self._largest]))
        smaller = spread(tasks[: 1 + 2 * len(tasks) // 3], 6)
        self._quiz = self._by_size([*self._measured, *(Run(task, first + 1) for task in smaller)])
        orders = range(first, first + 1 + min(10, _EXAM_RUNS // len(tasks)))
        self._shuffled = self._by_size(Run(task, order) for order in orders for task in tasks)

    def widen(self, width: int) -> None:
        """Allow a greater width from now on, and forget the failures that it may mend."""
        if width > self.width:
            self.width = width
            self._examined.clear()
            for draft, outcomes in self.outcomes.items():
                self.outcomes[draft] = {
                    r: o for r, o in outcomes.items() if o["status"] == "solved"
                }

    def _by_size(self, runs: Iterable[Run]) -> list[Run]:
        return sorted(dict.fromkeys(runs), key=lambda run: self._curriculum.size(run.task))

    def effort(self, run: Run) -> int:
        """The work after which a run is given up."""
        return 1_000_000 + 30_000 * self._curriculum.size(run.task)

    def try_out(
        self, drafts: Iterable[Draft], runs: Sequence[Run], rival: Draft | None = None
    ) -> None:
        """A run that takes many times the work of the `rival` is given up early."""

        def effort(run: Run) -> int:
            theirs = self.outcomes[rival].get(run) if rival is not None else None
            is_known = theirs is not None and theirs["status"] == "solved"
            return (
                min(self.effort(run), 300_000 + 8 * theirs["work"])
                if theirs and is_known
                else self.effort(run)
            )

        new = [
            (d, run) for d in drafts for run in runs if run not in self.outcomes.setdefault(d, {})
        ]
        outcomes = self._learner.try_out(
            [(draft, *run, self.width, effort(run)) for draft, run in new]
        )
        for (draft, run), outcome in zip(new, outcomes, strict=True):
            self.outcomes[draft][run] = outcome
            if outcome["status"] == "solved":
                self._curriculum.has_plan[run.task] = True

    def failed(self, draft: Draft) -> list[Run]:
        """From the smallest task."""
        outcomes = self.outcomes.get(draft, {}).items()
        runs = (run for run, outcome in outcomes if outcome["status"] != "solved")
        return self._by_size(
            run for run in runs if self._curriculum.has_plan.get(run.task) is not False
        )

    def wide(self, draft: Draft) -> list[Run]:
        outcomes = self.outcomes.get(draft, {}).items()
        return self._by_size(run for run, o in outcomes if o["wide"] and o["status"] == "solved")

    def _failures(self, draft: Draft, runs: Iterable[Run]) -> float:
        """A run that was not tried counts as failed, and one that no sketch can pass does not."""
        outcomes, has_plan = self.outcomes.get(draft, {}), self._curriculum.has_plan
        failed = (run for run in runs if run not in outcomes or outcomes[run]["status"] != "solved")
        return sum(run.weight for run in failed if has_plan.get(run.task) is not False)

    def _sit(
        self, draft: Draft, runs: Sequence[Run], bar: float, rival: Draft | None = None
    ) -> None:
        """It takes the runs until its failures pass the `bar`, or the rival is far ahead."""
        for end in range(_PORTION, len(runs) + _PORTION, _PORTION):
            self.try_out([draft], runs[end - _PORTION : end], rival)
            if self._failures(draft, runs[:end]) > bar:
                return
            if rival is not None and self._work(draft, runs[:end]) > _SLACK + 3 * self._work(
                rival, runs[:end]
            ):
                return

    def _work(self, draft: Draft, runs: Sequence[Run]) -> int:
        return sum(self.outcomes[draft][run]["work"] for run in runs)

    def grades(self, drafts: Sequence[Draft]) -> dict[Draft, Grade]:
        assessed = zip(drafts, self._learner.assess(drafts), strict=True)
        return {draft: self._grade(draft, *assessment) for draft, assessment in assessed}

    def _grade(self, draft: Draft, complexity: int, share_missed: float) -> Grade:
        outcomes = self.outcomes.get(draft, {})

        def solved(runs: list[Run]) -> list[TrialOutcome]:
            return [
                outcomes[r] for r in runs if r in outcomes and outcomes[r]["status"] == "solved"
            ]

        cost = _COMPLEXITY * complexity + _MISSES * share_missed
        if measured := solved(self._measured):
            large, middling = (
                fmean(math.log2(1 + outcome["work"]) for outcome in solved(runs) or measured)
                for runs in (self._largest, self._middling)
            )
            # The tasks that matter are larger still, so the growth counts as well.
            cost += large + _GROWTH * (large - middling)
            cost += _LENGTH * fmean(math.log2(1 + outcome["steps"]) for outcome in measured)
            wide = fmean(outcome["wide"] > 0 for outcome in solved(self._quiz))
            cost += _ANY_WIDE * (wide > 0) + _ALL_WIDE * wide
        # Rounded, so that no platform's own logarithm decides anything.
        return Grade(self._failures(draft, self._quiz), round(cost, 4))

    def beats(self, draft: Draft, other: Draft, margin: float) -> bool:
        """Whether it fails less, or fails as much and costs less by the margin."""
        grades = self.grades([draft, other])
        ours, theirs = grades[draft], grades[other]
        if ours.failures != theirs.failures or draft == other:
            return ours.failures < theirs.failures
        lead = theirs.cost - ours.cost
        if ours.failures <= 1 and lead > -_MOST_TO_MAKE_UP:
            lead += self._lead_on_probe(draft, other)
        return lead > margin

    def _lead_on_probe(self, draft: Draft, other: Draft) -> float:
        if (task := self._curriculum.probe) is None:
            return 0
        for each in (other, draft):
            if each not in self._probes:
                rival = self._probes.get(other)
                effort = (
                    min(_PROBE_WORK, _SLACK + 4 * rival["work"])
                    if rival and rival["status"] == "solved"
                    else _PROBE_WORK
                )
                [self._probes[each]] = self._learner.try_out([(each, task, 1, self.width, effort)])
        ours, theirs = self._probes[draft], self._probes[other]
        statuses = {ours["status"], theirs["status"]}
        if "stuck" in statuses or "solved" not in statuses:
            return 0
        lead = math.log2((1 + theirs["work"]) / (1 + ours["work"]))
        if statuses == {"solved"}:
            lead += _LENGTH / 2 * math.log2((1 + theirs["steps"]) / (1 + ours["steps"]))
        return round(lead, 4)

    def best(self, champion: Draft, challengers: Iterable[Draft]) -> Draft:
        """A challenger must be clearly better to win."""
        drafts = list(dict.fromkeys(challengers))
        while True:
            winner = champion
            for draft in drafts or [champion]:
                self._sit(winner, self._quiz, _MOST_FAILURES)
                bar = min(_MOST_FAILURES, self._failures(winner, self._quiz))
                self._sit(draft, self._quiz, bar, None if bar else winner)
                if self.beats(draft, winner, _MARGIN):
                    winner = draft
            if winner in self._examined or self._failures(winner, self._quiz) > 1:
                return winner
            self._examine(winner)

    def _examine(self, draft: Draft) -> None:
        self._examined.add(draft)
        self._sit(draft, self._by_size(Run(task, 0) for task in self._curriculum.tasks), 2)
        spent = 0
        for end in range(_PORTION, len(self._shuffled) + _PORTION, _PORTION):
            if len(self.failed(draft)) > 2 or spent > _EXAM_WORK:
                break
            runs = self._shuffled[end - _PORTION : end]
            self.try_out([draft], runs)
            spent += self._work(draft, runs)
        failed, wide = (
            [r for r in runs if r not in self._quiz]
            for runs in (self.failed(draft), self.wide(draft))
        )
        is_wide_already = any(run in self._quiz for run in self.wide(draft))
        self._quiz = self._by_size([*self._quiz, *failed[:3], *wide[: 0 if is_wide_already else 2]])
