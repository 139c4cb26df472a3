"""Runs searches on a problem, and puts names to the core's answers."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from siwr._engine.job import Job, ProgressCallback, Widths, runs_python
from siwr._engine.limits import MAX_WIDTH, LimitReached, Limits, keep_finished
from siwr._engine.status import BEST_FIRST, SIW_R, Progress, Status
from siwr._library.choice import GOAL_COUNT, load_sketch
from siwr._model.task import Task
from siwr._sketch import Sketch
from siwr._sketch.sketch import applicable_rules
from siwr._solve.result import Result, Statistics, Subproblem

if TYPE_CHECKING:
    from siwr._engine.job import Effort, Outcome, Race
    from siwr._model.simulator import Simulator

_USUAL_WIDTH = 2
#: The work for shortening a plan of SIW_R, on top of as much as the search took.
_SHORTENING_EFFORT = 25_000_000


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
        #: The last sketch that was followed, and the last search.
        self._sketch: Sketch | None = None
        self._search = SIW_R
        self._totals = Statistics()

    def siw_r(self, sketch: Sketch) -> Result:
        """SIW_R alone."""
        self._sketch = sketch

        def search(job: Job) -> Result:
            outcome, effort = job.siw_r(*self._widths_for(sketch))
            self._count(effort, outcome)
            return self._siw_r_result(outcome, effort, job)

        return self._run(sketch, search)

    def race(self, sketch: Sketch | None, threads: int, *, tries_siw: bool = True) -> Result:
        """The sketch if there is one, SIW, and best-first search, as the core schedules them."""
        first = sketch or (load_sketch(GOAL_COUNT) if tries_siw else None)
        self._sketch, self._search = first, SIW_R if first else BEST_FIRST

        def search(job: Job) -> Result:
            siw_widths = self._widths_for(None) if tries_siw else None
            own_widths = self._widths_for(sketch) if sketch else None
            race, effort = job.race(own_widths, siw_widths, threads)
            is_first = race["search"] == ("sketch" if sketch else "siw")
            self._count(effort, race["outcome"] if is_first else None)
            if sketch and race["search"] != "sketch":
                self._note_failure(race["abandoned"], job)
                self._sketch = load_sketch(GOAL_COUNT)
            elif sketch:
                self._sketch = job.sketch
            last = job.as_run_by(race["search"], self._sketch or job.sketch)
            if race["search"] == BEST_FIRST:
                return self._best_first_result(race, effort, last)
            return self._siw_r_result(race["outcome"], effort, last)

        return self._run(first or Sketch(), search)

    def _widths_for(self, sketch: Sketch | None) -> Widths:
        """Without a sketch, those of SIW."""
        least, greatest = self._widths
        if greatest is None:
            greatest = max(least, _default_width(sketch) if sketch else _USUAL_WIDTH)
        return least, greatest

    def _note_failure(self, abandoned: Outcome | None, job: Job) -> None:
        """Why the other searches of a race came to run."""
        from siwr._solve.explain import explain  # a plan of the sketch does not pay for it

        verb, reason = "stalled", ""
        if abandoned:
            width = self._widths_for(job.sketch)[1]
            result = explain(_followed(abandoned, job), abandoned, job, width)
            verb, reason = "gave up", f" {result.reason}"
        self.notes.append(
            f"The sketch '{job.sketch.name}' {verb}, so siwr tried other searches.{reason}"
        )

    def _siw_r_result(self, outcome: Outcome, effort: Effort, job: Job) -> Result:
        self._sketch, result = job.sketch, _followed(outcome, job)
        if not result:
            from siwr._solve.explain import advise, explain

            width = self._widths_for(job.sketch)[1]
            result = explain(result, outcome, job, width)
            return advise(result, outcome, job, width, effort["work"], self._limits)
        labels = [label for segment in outcome["segments"] for label in segment[2]]
        result = replace(result, cost=job.model.cost(labels))
        return self._shortened(result, labels, effort["work"]) if self._shortens else result

    def _best_first_result(self, race: Race, effort: Effort, job: Job) -> Result:
        self._search, result = BEST_FIRST, Result(Status(race["outcome"]["status"]))
        self._totals = replace(self._totals, grounding_seconds=race["grounding_seconds"])
        if not result:
            from siwr._solve.explain import explain_best_first

            return replace(result, reason=explain_best_first(result.status))
        plan, cost = job.actions(race["plan"]), job.model.cost(race["plan"])
        if not isinstance(self._problem, Task):
            plan = self._replayed(plan, effort["generated"] // 10)
            cost = len(plan)
        return replace(result, plan=plan, cost=cost)

    def _run(self, sketch: Sketch, search: Callable[[Job], Result]) -> Result:
        interrupt = None
        try:
            job = self._job(sketch)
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
            result, sketch=self._sketch, statistics=statistics, notes=notes, search=self._search
        )
        if interrupt:
            raise keep_finished(interrupt, result)
        return result

    def _job(self, sketch: Sketch) -> Job:
        on_progress, before = self._on_progress, self._totals

        def report(progress: Progress) -> None:
            if on_progress:
                expanded, generated = (
                    progress.expanded + before.expanded,
                    progress.generated + before.generated,
                )
                on_progress(replace(progress, expanded=expanded, generated=generated))

        return Job(self._problem, sketch, self._limits, on_progress and report)

    def _count(self, effort: Effort, outcome: Outcome | None = None) -> None:
        """Given the `outcome` of SIW_R, the time to build its model is left out."""
        self._totals = replace(
            self._totals,
            expanded=self._totals.expanded + effort["expanded"],
            generated=self._totals.generated + effort["generated"],
            search_seconds=self._totals.search_seconds + (outcome or effort)["seconds"],
        )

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
            self._count(effort)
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


def _followed(outcome: Outcome, job: Job) -> Result:
    """What SIW_R did."""
    values = job.values(outcome["initial_values"] or [])
    subproblems = []
    for rule, width, labels, numbers, *nodes in outcome["segments"]:
        before, values = dict(values), job.values(numbers)
        actions = job.actions(labels)
        subproblems.append(Subproblem(job.rule_name(rule), width, actions, before, values, *nodes))
    status, unfinished = Status(outcome["status"]), outcome["unfinished"]
    is_solved = status is Status.SOLVED
    return Result(
        status,
        job.sketch,
        [action for each in subproblems for action in each.actions] if is_solved else None,
        subproblems=subproblems,
        final_values=dict(values),
        applicable_rules=applicable_rules(job.sketch, values),
        _unfinished=unfinished if unfinished[0] else None,
    )
