"""Runs one search after another on a problem, and puts names to the core's answers."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from siwr._engine.job import Job, ProgressCallback, runs_python
from siwr._engine.limits import MAX_WIDTH, LimitReached, Limits, keep_finished
from siwr._engine.status import BEST_FIRST, SIW_R, Progress, Status
from siwr._model.task import Task
from siwr._sketch import Sketch
from siwr._sketch.sketch import applicable_rules
from siwr._solve.result import Result, Statistics, Subproblem

if TYPE_CHECKING:
    from siwr._engine.job import Effort, Outcome
    from siwr._model.simulator import Simulator

_USUAL_WIDTH = 2
#: The work for shortening a plan of SIW_R, on top of as much as the search took.
_SHORTENING_EFFORT = 25_000_000


class OutOfWorkError(Exception):
    """A search has used up its turn."""


class Searcher:
    """Each result has the effort and the notes of all the searches so far."""

    def __init__(
        self,
        problem: Task | Simulator[Any, Any],
        limits: Limits,
        on_progress: ProgressCallback | None,
        widths: tuple[int, int | None],
        shortens: bool,
    ) -> None:
        self.notes: list[str] = []
        self._problem = problem
        self._limits = limits
        self._on_progress = on_progress
        self._widths = widths
        self._shortens = shortens
        self._sketch: Sketch | None = None
        self._totals = Statistics()

    def note(self, text: str) -> None:
        self.notes.append(text)

    def siw_r(
        self,
        sketch: Sketch,
        *,
        is_last: bool = True,
        patience: int | None = None,
        work_limit: int | None = None,
    ) -> Result:
        """Unless it `is_last`, a failure is not looked into, since another search follows."""
        min_width, max_width = self._widths
        if max_width is None:
            max_width = max(min_width, _default_width(sketch))
        self._sketch = sketch

        def search(job: Job) -> Result:
            self._sketch = job.sketch
            outcome, effort = job.siw_r(min_width, max_width, proves=is_last, patience=patience)
            result = _followed(outcome, effort, self._status(outcome["status"], effort), job)
            if not result:
                from siwr._solve.explain import advise, explain  # a plan does not pay for it

                result = explain(result, outcome, job, max_width)
                if is_last or result.status is Status.OUT_OF_TIME:
                    result = advise(result, outcome, job, max_width, effort["work"], self._limits)
                return result
            labels = [label for segment in outcome["segments"] for label in segment[2]]
            result = replace(result, cost=job.model.cost(labels))
            return self._shortened(result, labels, effort["work"]) if self._shortens else result

        return self._run(SIW_R, sketch, work_limit, search)

    def best_first(self, work_limit: int | None = None) -> Result:
        def search(job: Job) -> Result:
            outcome, effort = job.best_first()
            result = Result(self._status(outcome["status"], effort))
            self._totals = replace(self._totals, grounding_seconds=outcome["grounding_seconds"])
            if not result:
                from siwr._solve.explain import explain_best_first

                return replace(result, reason=explain_best_first(result.status))
            plan, cost = job.actions(outcome["plan"]), job.model.cost(outcome["plan"])
            if not isinstance(self._problem, Task):
                plan = self._replayed(plan, effort["generated"] // 10)
                cost = len(plan)
            return replace(result, plan=plan, cost=cost)

        return self._run(BEST_FIRST, Sketch(), work_limit, search)

    def _run(
        self, name: str, sketch: Sketch, work_limit: int | None, search: Callable[[Job], Result]
    ) -> Result:
        interrupt = None
        try:
            job = self._job(sketch, work_limit)
            result, interrupt = search(job), job.interrupt
            if result.status is Status.UNSOLVABLE:
                from siwr._solve.explain import with_causes

                result = with_causes(result, self._problem, self._limits)
        except LimitReached:
            result = Result(Status.OUT_OF_TIME, reason="Out of time while preparing the task.")
        except MemoryError:
            if runs_python(self._problem, sketch):
                raise  # what the user's code raises is theirs to handle
            reason = "Out of memory: the system gives this process no more."
            result = Result(Status.OUT_OF_MEMORY, reason=reason)
        widths = [subproblem.width for subproblem in result.subproblems]
        statistics = replace(
            self._totals,
            average_width=sum(widths) / len(widths) if widths else None,
            max_width=max(widths, default=None),
            total_seconds=self._limits.elapsed(),
        )
        notes = [*self.notes, *result.notes]
        result = replace(
            result, sketch=self._sketch, statistics=statistics, notes=notes, search=name
        )
        if interrupt:
            raise keep_finished(interrupt, result)
        return result

    def _job(self, sketch: Sketch, work_limit: int | None = None) -> Job:
        on_progress, before = self._on_progress, self._totals

        def report(progress: Progress) -> None:
            if on_progress:
                expanded, generated = (
                    progress.expanded + before.expanded,
                    progress.generated + before.generated,
                )
                on_progress(replace(progress, expanded=expanded, generated=generated))

        return Job(self._problem, sketch, self._limits, on_progress and report, work_limit)

    def _status(self, word: str, effort: Effort) -> Status:
        """Also adds the effort to the totals."""
        self._totals = replace(
            self._totals,
            expanded=self._totals.expanded + effort["expanded"],
            generated=self._totals.generated + effort["generated"],
            search_seconds=self._totals.search_seconds + effort["seconds"],
        )
        if word == "out_of_work":
            raise OutOfWorkError
        return Status(word)

    def _shortened(self, result: Result, labels: list[list[int]], work: int) -> Result:
        """A limit that comes now leaves the plan as it is."""
        assert result.plan is not None
        if isinstance(self._problem, Task):
            try:
                job = self._job(Sketch())
                shorter, effort = job.shorten(labels, _SHORTENING_EFFORT + work)
            except LimitReached:
                return result
            job.raise_interrupt()
            self._status(result.status.value, effort)
            labels = labels if shorter is None else shorter
            plan, cost = job.actions(labels), job.model.cost(labels)
        else:
            plan = self._replayed(result.plan, self._totals.generated)
            cost = len(plan)
        if plan is result.plan or (len(plan), cost) == (len(result.plan), result.cost):
            return result
        note = f"Before shortening, the plan had length {len(result.plan)} and cost {result.cost}."
        return replace(result, plan=plan, cost=cost, notes=[*result.notes, note])

    def _replayed(self, plan: list[Any], successors: int) -> list[Any]:
        from siwr._solve.replay import shorten_by_replay

        assert not isinstance(self._problem, Task)
        return shorten_by_replay(self._problem, plan, successors, self._limits)


def _default_width(sketch: Sketch) -> int:
    return min(MAX_WIDTH, max(_USUAL_WIDTH, sketch.width or 0)) if sketch.rules else MAX_WIDTH


def _followed(outcome: Outcome, effort: Effort, status: Status, job: Job) -> Result:
    """What SIW_R did."""
    values = job.values(outcome["initial_values"] or [])
    subproblems = []
    for rule, width, labels, numbers, *nodes in outcome["segments"]:
        before, values = dict(values), job.values(numbers)
        actions = job.actions(labels)
        subproblems.append(Subproblem(job.rule_name(rule), width, actions, before, values, *nodes))
    expanded = effort["expanded"] - sum(each.expanded for each in subproblems)
    generated = effort["generated"] - sum(each.generated for each in subproblems)
    is_solved = status is Status.SOLVED
    return Result(
        status,
        job.sketch,
        [action for each in subproblems for action in each.actions] if is_solved else None,
        subproblems=subproblems,
        final_values=dict(values),
        applicable_rules=applicable_rules(job.sketch, values),
        _unfinished=(expanded, generated) if expanded else None,
    )
