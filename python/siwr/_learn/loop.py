"""The loop of examples, drafts and counterexamples."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from random import Random
from typing import NamedTuple

from siwr._engine.learner import GOAL_COUNTER, Draft, Learner, Step, as_draft
from siwr._learn.curriculum import Curriculum
from siwr._learn.exams import Examiner
from siwr._learn.trials import Run, Trials

_MOST_ROUNDS = 30
#: Wider searches are slow, so they are allowed only after so many rounds, or when those stall.
_NARROW_ROUNDS = 12
#: It stops after so many rounds without a better draft: if the best fails nowhere, and otherwise.
_PATIENCE, _PATIENCE_WHEN_FAILING = 5, 12
#: A draft that is better by less does not count as one.
_REAL_GAIN = 0.2
#: The same two limits in counted work, of which a core does 10 to 30 million units a second.
_WORK, _WORK_WHEN_FAILING = 1_500_000_000, 2_400_000_000
#: The pool's size each time that it grows, which is every other round.
_POOL_SIZES = (2_000, 5_000, 5_000, 9_000, 5_000, 14_000)
_MOST_FEATURES, _MOST_EXAMPLES = 24_000, 1_500
#: The weight of an example from a run that went well, and the least from one that went wrong.
_ORDINARY_WEIGHT, _FAULT_WEIGHT = 0.4, 1.2


class Objective(NamedTuple):
    """What a search for drafts cares about. `Preferences` in the core explains each."""

    progress: float
    merit: float
    nearness: float
    complexity: float

    def preferences(self, weight: float) -> list[float]:
        """All but the last are shared out over all examples. So as counterexamples pile up, a rare
        fault still outweighs a small gain everywhere."""
        weight = max(weight, 1)
        return [
            0.3,
            min(1, self.progress / weight),
            min(0.45, self.merit / weight),
            min(0.14, self.nearness / weight),
            self.complexity,
        ]


_OBJECTIVES = (Objective(120, 20, 3, 0.5), Objective(80, 40, 26, 0.25))


def _variations(draft: Draft) -> Iterator[Draft]:
    """With a step or a guard less, or with two steps swapped. Only real runs may show the gain."""
    for place, (aim, guards) in enumerate(draft):
        before, after = draft[:place], draft[place + 1 :]
        yield before + after
        if after:
            yield (*before, after[0], draft[place], *after[1:])
        for guard in guards:
            yield (*before, Step(aim, tuple(other for other in guards if other != guard)), *after)


class Loop:
    """At any moment, `champion` is the best draft so far."""

    def __init__(
        self,
        learner: Learner,
        curriculum: Curriculum,
        width: int,
        seed: int,
        on_round: Callable[[Loop], None],
    ) -> None:
        self.learner = learner
        self.curriculum = curriculum
        self.champion = GOAL_COUNTER
        self.rounds = 0
        self._random = Random(seed)
        self.width = width
        self.trials = Trials(learner, curriculum, min(width, 1))
        self._examiner = Examiner(learner, self.trials, curriculum.tasks, self._random)
        self._on_round = on_round
        #: The last best draft of each objective.
        self._leaders = [GOAL_COUNTER] * len(_OBJECTIVES)
        self._stale_rounds = 0

    def run(self) -> None:
        self.curriculum.begin(self._random)
        # That may have made more tasks.
        self._examiner = Examiner(self.learner, self.trials, self.curriculum.tasks, self._random)
        while self.learner.sizes()[0] and self.rounds < _MOST_ROUNDS and not self._is_done():
            self._on_round(self)
            self._round()
            self._widen_if_stalled()
            self.rounds += 1
        for _ in self.champion:
            self.champion = self._best(_variations(self.champion))

    def _widen_if_stalled(self) -> None:
        is_late = self.rounds >= _NARROW_ROUNDS or self.learner.work >= _WORK
        is_narrow = self.trials.width < self.width
        if (is_late or self._stale_rounds >= _PATIENCE) and is_narrow and self._can_be_mended():
            self.trials.widen(self.width)
            self._stale_rounds = 0

    def _is_done(self) -> bool:
        if self._stale_rounds < _PATIENCE and self.learner.work < _WORK:
            return False
        if not self._can_be_mended():
            return True
        return (
            self._stale_rounds >= _PATIENCE_WHEN_FAILING or self.learner.work >= _WORK_WHEN_FAILING
        )

    def _can_be_mended(self) -> bool:
        """Whether the champion needs a wide search, or fails on a task that has a plan."""
        for run in self.trials.failed(self.champion):
            self.curriculum.settle([run.task])
            if self.curriculum.has_plan[run.task]:
                return True
        return bool(self.trials.wide(self.champion))

    def _seed(self) -> int:
        return self._random.getrandbits(32)

    def _best(self, challengers: Iterable[Draft]) -> Draft:
        return self._examiner.best(self.champion, challengers)

    def _round(self) -> None:
        if self.rounds % 2 == 0 and self.learner.sizes()[2] < _MOST_FEATURES:
            size = _POOL_SIZES[min(self.rounds // 2, len(_POOL_SIZES) - 1)]
            self.learner.grow_pool(size, [self.champion, *self._leaders], self._seed())
        proposals = self._propose()
        self._leaders = [drafts[0] for drafts in proposals[: len(_OBJECTIVES)]]
        old = self.champion
        self.champion = self._best([draft for drafts in proposals for draft in drafts])
        if not self.trials.failed(self.champion):
            self.champion = self._best(_variations(self.champion))
        has_improved = self._examiner.beats(self.champion, old, _REAL_GAIN)
        self._stale_rounds = 0 if has_improved else self._stale_rounds + 1
        if self.learner.sizes()[0] < _MOST_EXAMPLES:
            self._correct(
                list(dict.fromkeys([self.champion, *(drafts[0] for drafts in proposals)]))
            )

    def _propose(self) -> list[list[Draft]]:
        """Each objective edits its last best draft, and part of the champion or a new one."""
        turn = self.rounds % len(_OBJECTIVES)
        starts = [
            *zip(self._leaders, _OBJECTIVES, strict=True),
            (
                tuple(step for step in self.champion if self._random.random() < 0.7),
                _OBJECTIVES[turn],
            ),
            (self._random.choice([(), GOAL_COUNTER]), _OBJECTIVES[turn - 1]),
        ]
        weight = self.learner.sizes()[1]
        searches = [
            (start, objective.preferences(weight), 2, 3, self._seed())
            for start, objective in dict.fromkeys(starts)
        ]
        return [list(map(as_draft, drafts)) for drafts in self.learner.select(searches)]

    def _correct(self, drafts: list[Draft]) -> None:
        """Add examples from the runs that went worst."""
        trials = []
        for draft in drafts:
            runs = self.trials.failed(draft)[:8] or self.trials.wide(draft)[:4]
            if not runs:
                runs = [Run(self._random.choice(self.curriculum.tasks), 0)]
            trials += [(draft, *run, self.trials.width, self.trials.effort(run)) for run in runs]
        weights = _ORDINARY_WEIGHT, _FAULT_WEIGHT + 0.5 * self._stale_rounds
        self.learner.correct(trials, weights, self._seed())
