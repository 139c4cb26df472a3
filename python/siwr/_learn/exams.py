"""Ranks drafts by what SIW_R really does with them.

Every draft takes a short quiz, from the smallest task up, until it cannot win. One that passes
takes the full exam, with every task in several orders, and what it fails there joins the quiz.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from random import Random
from statistics import fmean

from siwr._engine.learner import Draft, Learner
from siwr._learn.curriculum import spread
from siwr._learn.trials import PORTION, Run, Trials

#: The quiz has so many of the largest tasks, as many of middling size, and so many of all sizes.
_TIMED_TASKS, _OTHER_TASKS = 5, 12
#: The shuffled runs of an exam, and the work after which the larger ones are left out.
_EXAM_RUNS, _EXAM_WORK = 180, 15_000_000
#: A draft is tried no further after so many failures.
_MOST_FAILURES = 4

# A draft's cost is in doublings of the search's work on the largest tasks. It also pays:
_GROWTH = 0.5  # for each doubling from the middling tasks to those, since the real ones are larger
_LENGTH = 3.0  # for plans twice as long
_COMPLEXITY = 0.05  # for each unit
_ANY_WIDE, _ALL_WIDE = 0.7, 2.0  # for needing IW(2) at all, and for needing it in every run
_MISSES = 2.0  # for failing every example

#: A challenger must cost less by so much.
_MARGIN = 0.04
#: One that costs more by so much is not tried on the probe.
_MOST_TO_MAKE_UP = 1.5


class Examiner:
    def __init__(self, learner: Learner, trials: Trials, tasks: list[int], random: Random) -> None:
        """The `tasks` go from the smallest."""
        self._learner = learner
        self._trials = trials
        #: Each draft that has taken the exam, with the width that was allowed.
        self._examined: set[tuple[Draft, int]] = set()
        odd = 2 * random.getrandbits(30) + 1
        self._largest = [Run(task, odd) for task in tasks[-_TIMED_TASKS:]]
        middle = max(0, 2 * len(tasks) // 5 - _TIMED_TASKS // 2)
        self._middling = [Run(task, odd) for task in tasks[middle : middle + _TIMED_TASKS]]
        others = (Run(task, 0) for task in spread(tasks, _OTHER_TASKS))
        self._measured = list(dict.fromkeys([*others, *self._middling, *self._largest]))
        smaller = spread(tasks[: 1 + 2 * len(tasks) // 3], 6)
        self._quiz = trials.by_size([*self._measured, *(Run(task, odd + 1) for task in smaller)])
        self._given = [Run(task, 0) for task in tasks]
        orders = range(odd, odd + 1 + min(10, _EXAM_RUNS // len(tasks)))
        self._shuffled = trials.by_size(Run(task, order) for order in orders for task in tasks)

    def best(self, champion: Draft, challengers: Iterable[Draft]) -> Draft:
        drafts, trials = list(dict.fromkeys(challengers)), self._trials
        while True:
            winner = champion
            for draft in drafts or [champion]:
                trials.sit(winner, self._quiz, _MOST_FAILURES)
                bar = min(_MOST_FAILURES, trials.failures(winner, self._quiz))
                trials.sit(draft, self._quiz, bar, None if bar else winner)
                if self.beats(draft, winner, _MARGIN):
                    winner = draft
            if (winner, trials.width) in self._examined or trials.failures(winner, self._quiz) > 1:
                return winner
            self._examine(winner)

    def beats(self, draft: Draft, other: Draft, margin: float) -> bool:
        """Whether it fails less, or fails as much and costs less by the margin."""
        ours, theirs = (self._trials.failures(each, self._quiz) for each in (draft, other))
        if ours != theirs or draft == other:
            return ours < theirs
        lead = self._cost(other) - self._cost(draft)
        if ours <= 1 and lead > -_MOST_TO_MAKE_UP:
            lead += self._lead_on_probe(draft, other)
        return lead > margin

    def _cost(self, draft: Draft) -> float:
        [(complexity, share_missed)] = self._learner.assess([draft])
        cost = _COMPLEXITY * complexity + _MISSES * share_missed
        if measured := self._trials.solved(draft, self._measured):
            large, middling = (
                fmean(
                    math.log2(1 + o["work"]) for o in self._trials.solved(draft, runs) or measured
                )
                for runs in (self._largest, self._middling)
            )
            cost += large + _GROWTH * (large - middling)
            cost += _LENGTH * fmean(math.log2(1 + outcome["steps"]) for outcome in measured)
            wide = fmean(outcome["wide"] > 0 for outcome in self._trials.solved(draft, self._quiz))
            cost += _ANY_WIDE * (wide > 0) + _ALL_WIDE * wide
        # Rounded, so that no platform's own logarithm decides anything.
        return round(cost, 4)

    def _lead_on_probe(self, draft: Draft, other: Draft) -> float:
        """The probe may make no sense in its domain, so getting stuck there counts for nothing."""
        theirs = self._trials.on_probe(other)
        ours = self._trials.on_probe(draft, rival=other)
        if not ours or not theirs:
            return 0
        statuses = {ours["status"], theirs["status"]}
        if "stuck" in statuses or "solved" not in statuses:
            return 0
        lead = math.log2((1 + theirs["work"]) / (1 + ours["work"]))
        if statuses == {"solved"}:
            lead += _LENGTH / 2 * math.log2((1 + theirs["steps"]) / (1 + ours["steps"]))
        return round(lead, 4)

    def _examine(self, draft: Draft) -> None:
        trials, spent = self._trials, 0
        self._examined.add((draft, trials.width))
        trials.sit(draft, self._given, 2)
        for start in range(0, len(self._shuffled), PORTION):
            if len(trials.failed(draft)) > 2 or spent > _EXAM_WORK:
                break
            runs = self._shuffled[start : start + PORTION]
            trials.try_out(draft, runs)
            spent += trials.work(draft, runs)
        failed = [run for run in trials.failed(draft) if run not in self._quiz]
        wide = trials.wide(draft)
        is_known = any(run in self._quiz for run in wide)
        self._quiz = trials.by_size([*self._quiz, *failed[:3], *([] if is_known else wide[:2])])
