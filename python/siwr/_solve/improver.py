"""Makes the first plan cheaper, and keeps a `Result` of the best one at hand."""

from __future__ import annotations

import contextlib
from collections.abc import Callable

from siwr._base.hints import TYPE_CHECKING, Any
from siwr._base.records import dataclass, replace
from siwr._engine.job import Allowance, BestPlan, Job, ProgressCallback
from siwr._engine.limits import LimitReached, Limits
from siwr._engine.lowering.costs import parts_for
from siwr._engine.lowering.task import TaskModel
from siwr._engine.status import SIW_R, Progress
from siwr._library.choice import GOAL_COUNT, load_sketch
from siwr._model.task import Task
from siwr._sketch.expressions import has_python_feature
from siwr._solve.result import Result

if TYPE_CHECKING:
    from siwr._model.simulator import Simulator
    from siwr._solve.searcher import Searcher

PlanCallback = Callable[[Result], object]

#: A unit of work takes some tens of nanoseconds. To each comes a share of what the search took.
_BY_DEFAULT = Allowance(most=200_000_000, patience=1_500_000)
_FOR_SHORTENING = Allowance(most=250_000_000, patience=4_000_000)
_SHARE_OF_SEARCH = 10
#: A longer plan has more places to try.
_PATIENCE_PER_STEP, _MOST_STEPS = 4_000, 2_500
#: Naming a long plan takes a while. So much longer is then left to the search, before the next one.
_PAUSE_FACTOR = 4


@dataclass(frozen=True)
class Wishes:
    """The arguments of `solve` that are about cheaper plans."""

    seconds: float | None
    shortens: bool
    on_plan: PlanCallback | None
    on_progress: ProgressCallback | None
    threads: int


class Improver:
    def __init__(self, problem: Task | Simulator[Any, Any], limits: Limits, wishes: Wishes) -> None:
        #: The best plan so far.
        self.result: Result | None = None
        self._problem = problem
        self._limits = limits
        self._wishes = wishes
        self._next_look = 0.0

    def run(self, first: Result, searcher: Searcher, is_owed: bool) -> Result:
        """A plan that `is_owed` a small effort gets that unasked. No limit loses it."""
        assert first.cost is not None
        history = [(first.statistics.total_seconds, first.cost)]
        self._first = self.result = replace(first, optimal=first.cost == 0, cost_history=history)
        seconds, limits = self._wishes.seconds, self._limits
        if self._wishes.on_plan:
            self._wishes.on_plan(self.result)
        is_wanted = (is_owed or self._wishes.shortens) if seconds is None else seconds > 0
        if not is_wanted or not first.plan:
            return self.result
        if seconds is not None:
            seconds -= limits.elapsed() - first.statistics.total_seconds
        left = limits.remaining(seconds)
        with contextlib.suppress(LimitReached):
            if isinstance(self._problem, Task):
                self._improve(self._problem, searcher, left)
            else:
                from siwr._solve.replay import shorten_by_replay

                successors = first.statistics.generated // (1 if self._wishes.shortens else 10)
                plan = shorten_by_replay(self._problem, first.plan, successors, left)
                if len(plan) < len(first.plan):
                    self._take(plan, len(plan), [(limits.elapsed(), len(plan))])
        self.result = self._timed(self.result)
        return self.result

    def _improve(self, task: Task, searcher: Searcher, limits: Limits) -> None:
        sketch = self._first.sketch if self._first.search == SIW_R else None
        if sketch is None or has_python_feature(sketch.features.values()):
            sketch = load_sketch(GOAL_COUNT)
        parts, is_exact = parts_for(task)

        def look() -> None:
            labels, history = best.snapshot()
            costs = [(started + at, _from_parts(cost, parts)) for at, cost in history]
            if labels != searcher.labels:
                self._take(job.actions(labels), job.model.cost(labels), costs)

        def poll(progress: Progress) -> None:
            cost, now = _from_parts(best.cost(), parts), self._limits.elapsed()
            assert self.result
            if self._wishes.on_plan and cost != self.result.cost and now >= self._next_look:
                look()
                self._next_look = now + _PAUSE_FACTOR * (self._limits.elapsed() - now)
            if self._wishes.on_progress:
                counts = self._first.statistics.expanded, self._first.statistics.generated
                done = len(self._first.subproblems)
                self._wishes.on_progress(
                    Progress(done, *counts, {}, now, self._first.search, cost=cost)
                )

        with contextlib.suppress(MemoryError):
            job = Job(task, sketch, limits, poll)
            assert isinstance(job.model, TaskModel)
            best = BestPlan(searcher.labels, job.model.lower_costs(parts))
            started, bounds = self._limits.elapsed(), searcher.bounds_for(sketch)
            allowance = self._allowance(searcher.work)
            try:
                is_optimal, _ = job.improve(
                    (best, searcher.grounded), bounds, allowance, self._wishes.threads
                )
            finally:
                look()
            assert self.result
            self.result = replace(self.result, optimal=is_optimal and is_exact)
            job.raise_interrupt()

    def _allowance(self, search_work: int) -> Allowance | None:
        if self._wishes.seconds is not None:
            return None
        most, patience = _FOR_SHORTENING if self._wishes.shortens else _BY_DEFAULT
        share = search_work // _SHARE_OF_SEARCH
        for_length = _PATIENCE_PER_STEP * min(len(self._first.plan or ()), _MOST_STEPS)
        return Allowance(most + share, patience + share // 4 + for_length)

    def _take(self, plan: list[Any], cost: float, history: list[tuple[float, float]]) -> None:
        first, old, on_plan = self._first, self.result, self._wishes.on_plan
        assert first.plan is not None
        assert old is not None
        # The history is exact, and the costs are rounded. A plan that is only shorter is not for
        # `on_plan`, and the last plan which that has seen is to be the result.
        is_cheaper = len(history) >= len(old.cost_history)
        if not is_cheaper and (on_plan or len(plan) >= len(first.plan)):
            return
        before = "Before shortening, the" if self._wishes.shortens else "The first"
        note = f"{before} plan had length {len(first.plan)} and cost {first.cost}."
        is_noted = first.search == SIW_R or self._wishes.seconds is not None
        self.result = replace(
            self._timed(first),
            plan=plan,
            cost=cost,
            subproblems=first.subproblems if self._wishes.shortens else [],
            notes=first.notes + [note] * is_noted,
            cost_history=first.cost_history + history,
        )
        if on_plan:
            on_plan(self.result)

    def _timed(self, result: Result) -> Result:
        before, now = self._first.statistics, self._limits.elapsed()
        searched = before.search_seconds + now - before.total_seconds
        statistics = replace(before, search_seconds=searched, total_seconds=now)
        return replace(result, statistics=statistics)


def _from_parts(cost: int, parts: int) -> int | float:
    return cost // parts if cost % parts == 0 else float(f"{cost / parts:.15g}")
