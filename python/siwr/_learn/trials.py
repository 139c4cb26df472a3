"""Runs SIW_R with drafts on the training tasks, and remembers how each run went."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from siwr._engine.learner import Draft, Learner
from siwr._learn.curriculum import Curriculum

if TYPE_CHECKING:
    from siwr._engine.learner import TrialOutcome

#: The runs that go to the core at a time.
PORTION = 4
#: So little work is never held against a draft.
_SLACK = 500_000
_PROBE_EFFORT = 25_000_000


class Run(NamedTuple):
    task: int
    #: 0 is the task as given. An odd order shuffles its objects, and an even one its actions too.
    order: int

    @property
    def weight(self) -> float:
        """A user seldom changes the order of the actions, so a failure then counts less."""
        return 0.25 if self.order and self.order % 2 == 0 else 1


class Trials:
    def __init__(self, learner: Learner, curriculum: Curriculum, width: int) -> None:
        #: The greatest k of IW(k).
        self.width = width
        self.outcomes: dict[Draft, dict[Run, TrialOutcome]] = defaultdict(dict)
        self._learner = learner
        self._curriculum = curriculum
        self._probes: dict[Draft, TrialOutcome] = {}

    def widen(self, width: int) -> None:
        """Allow a greater width from now on, and forget the failures that it may mend."""
        if width > self.width:
            self.width = width
            for draft, runs in self.outcomes.items():
                self.outcomes[draft] = {r: o for r, o in runs.items() if o["status"] == "solved"}

    def by_size(self, runs: Iterable[Run]) -> list[Run]:
        return sorted(dict.fromkeys(runs), key=lambda run: self._curriculum.size(run.task))

    def effort(self, run: Run, rival: Draft | None = None) -> int:
        """The work after which a run is given up. That is soon if the `rival` needed little."""
        effort = 1_000_000 + 30_000 * self._curriculum.size(run.task)
        theirs = [] if rival is None else self.solved(rival, [run])
        return min([effort, *(300_000 + 8 * outcome["work"] for outcome in theirs)])

    def try_out(self, draft: Draft, runs: Sequence[Run], rival: Draft | None = None) -> None:
        new = [run for run in runs if run not in self.outcomes[draft]]
        trials = [(draft, *run, self.width, self.effort(run, rival)) for run in new]
        for run, outcome in zip(new, self._learner.try_out(trials), strict=True):
            self.outcomes[draft][run] = outcome
            if outcome["status"] == "solved":
                self._curriculum.has_plan[run.task] = True

    def sit(
        self, draft: Draft, runs: Sequence[Run], bar: float, rival: Draft | None = None
    ) -> None:
        """Take the runs in turn, until the failures pass the `bar` or the `rival` is far ahead."""
        for end in range(PORTION, len(runs) + PORTION, PORTION):
            self.try_out(draft, runs[end - PORTION : end], rival)
            done = runs[:end]
            is_slow = rival is not None and self.work(draft, done) > _SLACK + 3 * self.work(
                rival, done
            )
            if is_slow or self.failures(draft, done) > bar:
                return

    def on_probe(self, draft: Draft, rival: Draft | None = None) -> TrialOutcome | None:
        """None if there is no probe."""
        if draft not in self._probes and (task := self._curriculum.probe) is not None:
            effort, theirs = _PROBE_EFFORT, None if rival is None else self._probes.get(rival)
            if theirs and theirs["status"] == "solved":
                effort = min(effort, _SLACK + 4 * theirs["work"])
            [self._probes[draft]] = self._learner.try_out([(draft, task, 1, self.width, effort)])
        return self._probes.get(draft)

    def solved(self, draft: Draft, runs: Iterable[Run]) -> list[TrialOutcome]:
        outcomes = (self.outcomes[draft].get(run) for run in runs)
        return [outcome for outcome in outcomes if outcome and outcome["status"] == "solved"]

    def _counts_as_failed(self, draft: Draft, run: Run) -> bool:
        return not self.solved(draft, [run]) and not self._curriculum.is_left_out(run.task)

    def failures(self, draft: Draft, runs: Iterable[Run]) -> float:
        """A run that was not tried counts as failed."""
        return sum(run.weight for run in runs if self._counts_as_failed(draft, run))

    def failed(self, draft: Draft) -> list[Run]:
        """From the smallest task."""
        return self.by_size(r for r in self.outcomes[draft] if self._counts_as_failed(draft, r))

    def wide(self, draft: Draft) -> list[Run]:
        """The runs that it solved, but not by IW(1) alone."""
        outcomes = self.outcomes[draft].items()
        return self.by_size(run for run, o in outcomes if o["wide"] and o["status"] == "solved")

    def work(self, draft: Draft, runs: Sequence[Run]) -> int:
        return sum(self.outcomes[draft][run]["work"] for run in runs)
