"""Runs searches on a problem, and puts names to the core's answers."""

from __future__ import annotations

from collections.abc import Callable, Generator
from functools import partial

from siwr._base.hints import TYPE_CHECKING, Any, TypeVar
from siwr._base.records import replace
from siwr._base.text import counted
from siwr._engine.job import Bounds, Job, ProgressCallback, labels_of, runs_python, segments_of
from siwr._engine.limits import MAX_WIDTH, LimitReached, Limits, keep_finished
from siwr._engine.status import BEST_FIRST, SIW_R, Progress, Status
from siwr._library.choice import GOAL_COUNT, load_sketch
from siwr._model.state import Step
from siwr._model.task import Task
from siwr._sketch import Sketch
from siwr._sketch.sketch import applicable_rules
from siwr._solve.result import Result, Statistics, Subproblem
from siwr._validate.plans import step_of

if TYPE_CHECKING:
    from siwr._engine.job import Effort, Outcome, Race
    from siwr._engine.learner import PlainSketch
    from siwr._model.simulator import Simulator

_Answer = TypeVar("_Answer")

_USUAL_WIDTH = 2
#: Where no rule of a picked sketch applies, it is dropped unless so little work finds the goal.
_EFFORT_WITHOUT_RULE = 1_000_000


class Searcher:
    """Each result has the effort and the notes of all the searches so far."""

    def __init__(
        self,
        problem: Task | Simulator[Any, Any],
        limits: Limits,
        on_progress: ProgressCallback | None,
        widths: tuple[int, int | None],
        threads: int,
    ) -> None:
        self.notes: list[str] = []
        self.is_sketch_picked = False
        #: The last plan as the core knows it, its ground task if any, and the work that it took.
        self.labels: list[list[int]] = []
        self.grounded: object = None
        self.work = 0
        #: Whether that plan is of the sketch that a race was given.
        self.has_sketch_won = False
        self._interrupt: KeyboardInterrupt | None = None
        self._problem = problem
        self._limits = limits
        self._on_progress = on_progress
        self._widths = widths
        self._threads = threads
        #: The last sketch that was followed, and the last search.
        self._sketch: Sketch | None = None
        self._search = SIW_R
        self._totals = Statistics()

    def siw_r(self, sketch: Sketch) -> Result:
        """SIW_R alone."""
        self._sketch = sketch
        return self._run(sketch, lambda job: job.siw_r(self.bounds_for(sketch)), self._name_alone)

    def _name_alone(self, job: Job, outcome: Outcome, effort: Effort) -> Result:
        self._count(effort, outcome)
        return self._siw_r_result(outcome, effort, job)

    def follow(self, sketch: Sketch) -> Generator[Step, None, Result | None]:
        """The steps of SIW_R alone on a task, as they are asked for. Returns why it failed."""
        self._sketch = sketch
        try:
            job = self._job(sketch)
            follower = job.follower(self.bounds_for(sketch), not self.is_sketch_picked)
        except LimitReached:
            return _unprepared()
        given, outcome = 0, None
        while outcome is None:
            labels, outcome, effort = follower.advance(job)
            job.raise_interrupt()
            if outcome:
                labels = labels_of(outcome, given)
            given += 1
            self._limits.pause()
            yield from map(step_of, job.actions(labels))
            self._limits.resume()
        if outcome["status"] == Status.SOLVED:
            return None
        if self.is_sketch_picked and outcome["status"] in (Status.STUCK, Status.CYCLE):
            return _followed(outcome, job)  # other searches take over, so nobody asks why
        failed = outcome, effort
        return self._run(sketch, lambda _: failed, self._name_alone, job)

    def race(
        self, sketch: Sketch | None, *, tries_siw: bool = True, learns: bool = False
    ) -> Result:
        """The sketch if there is one, and the other searches, as the core schedules them."""
        first = sketch or (load_sketch(GOAL_COUNT) if tries_siw else None)
        self._sketch, self._search = first, SIW_R if first else BEST_FIRST
        bounds = (
            self.bounds_for(sketch) if sketch else None,
            self.bounds_for(None) if tries_siw else None,
        )

        def name(job: Job, race: Race, effort: Effort) -> Result:
            is_bridged = any(segment.is_bridge for segment in segments_of(race["outcome"]))
            is_first = race["search"] == ("sketch" if sketch else "siw") and not is_bridged
            self._count(effort, race["outcome"] if is_first else None)
            self.has_sketch_won = race["search"] == "sketch"
            if sketch and not self.has_sketch_won:
                self._note_failure(race["abandoned"], job)
                self._sketch = load_sketch(GOAL_COUNT)
            elif sketch:
                self._sketch = job.sketch
            if race["learned"]:
                return self._learned_result(race["learned"], race["outcome"], effort, job)
            last = job.as_run_by(race["search"], self._sketch or job.sketch)
            if race["search"] == BEST_FIRST:
                return self._best_first_result(race, last)
            return self._siw_r_result(race["outcome"], effort, last)

        return self._run(
            first or Sketch(), lambda job: job.race(*bounds, self._threads, learns), name
        )

    def bounds_for(self, sketch: Sketch | None) -> Bounds:
        """Without a sketch, those of SIW."""
        least, greatest = self._widths
        if greatest is None:
            greatest = max(least, _default_width(sketch) if sketch else _USUAL_WIDTH)
        return Bounds(least, greatest, _EFFORT_WITHOUT_RULE if self.is_sketch_picked else None)

    def _note_failure(self, abandoned: Outcome | None, job: Job) -> None:
        """Why the other searches of a race came to run."""
        from siwr._solve.explain import explain  # a plan of the sketch does not pay for it

        verb, reason = "stalled", ""
        if abandoned:
            width = self.bounds_for(job.sketch).max_width
            result = explain(_followed(abandoned, job), abandoned, job, width)
            verb, reason = "gave up", f" {result.reason}"
        self.notes.append(
            f"The sketch '{job.sketch.name}' {verb}, so siwr tried other searches.{reason}"
        )

    def _siw_r_result(self, outcome: Outcome, effort: Effort, job: Job) -> Result:
        self._sketch, result = job.sketch, _followed(outcome, job)
        if not result:
            from siwr._solve.explain import advise, explain

            width = self.bounds_for(job.sketch).max_width
            result = explain(result, outcome, job, width)
            work = effort["work"]
            return self._refined(
                result, lambda: advise(result, outcome, job, width, work, self._limits)
            )
        self.labels = labels_of(outcome)
        if bridges := sum(each.bridged for each in result.subproblems):
            self.notes.append(
                f"IW found no subgoal of the sketch '{job.sketch.name}' in "
                f"{counted(bridges, 'state')}. Best-first search bridged the gaps."
            )
        return replace(result, cost=job.model.cost(self.labels))

    def _learned_result(
        self, plain: PlainSketch, outcome: Outcome, effort: Effort, job: Job
    ) -> Result:
        from siwr._solve.learned import learned_sketch  # other plans do not pay for it

        sketch, text = learned_sketch(plain, outcome, job)
        # The core counts no effort of learning, and so none of this run either.
        expanded = sum(segment.expanded for segment in segments_of(outcome))
        generated = sum(segment.generated for segment in segments_of(outcome))
        self._count({**effort, "expanded": expanded, "generated": generated, "seconds": 0})
        return replace(
            self._siw_r_result(outcome, effort, job.as_run_by("learned", sketch)), sketch_text=text
        )

    def _refined(self, result: Result, refine: Callable[[], Result]) -> Result:
        """Whatever cuts a later phase short leaves the result as it is."""
        if not self._interrupt:
            try:
                return refine()
            except KeyboardInterrupt as interrupt:
                self._interrupt = interrupt
            except LimitReached:
                pass
            except MemoryError:
                if runs_python(self._problem, self._sketch or Sketch()):
                    raise
        return result

    def _best_first_result(self, race: Race, job: Job) -> Result:
        self._search, result = BEST_FIRST, Result(Status(race["outcome"]["status"]))
        self._totals = replace(self._totals, grounding_seconds=race["grounding_seconds"])
        if not result:
            from siwr._solve.explain import explain_best_first

            return replace(result, reason=explain_best_first(result.status))
        self.labels, self.grounded = race["plan"], race["grounded"]
        return replace(result, plan=job.actions(self.labels), cost=job.model.cost(self.labels))

    def _run(
        self,
        sketch: Sketch,
        search: Callable[[Job], tuple[_Answer, Effort]],
        name: Callable[[Job, _Answer, Effort], Result],
        job: Job | None = None,
    ) -> Result:
        """Runs the core's `search`, and makes a result of its answer with `name`."""
        before = list(self.notes), self._totals

        def conclude(job: Job, answer: _Answer, effort: Effort) -> Result:
            self.notes, self._totals = list(before[0]), before[1]
            result = name(job, answer, effort)
            if result.status is Status.UNSOLVABLE:
                from siwr._solve.explain import with_causes

                find = partial(with_causes, result, self._problem, self._limits)
                return self._refined(result, find)
            return result

        try:
            job = job or self._job(sketch)
            answer, effort = search(job)
            self._interrupt, self.work = job.interrupt, effort["work"]
            try:
                result = conclude(job, answer, effort)
            except KeyboardInterrupt as interrupt:  # once more, without the later phases
                self._interrupt = interrupt
                result = conclude(job, answer, effort)
        except LimitReached:
            result = _unprepared()
        except MemoryError:
            if runs_python(self._problem, sketch):
                raise  # what the user's code raises is theirs to handle
            reason = "Out of memory: the system gives this process no more."
            result = Result(Status.OUT_OF_MEMORY, reason=reason)
        widths = [subproblem.width for subproblem in result.subproblems if not subproblem.bridged]
        statistics = replace(
            self._totals,
            average_width=sum(widths) / len(widths) if widths else None,
            max_width=max(widths, default=None),
            total_seconds=self._limits.elapsed(),
        )
        notes = [*self.notes, *result.notes]
        result = replace(
            result,
            sketch=self._sketch,
            statistics=statistics,
            notes=notes,
            search=self._search,
            _is_of_task=isinstance(self._problem, Task),
        )
        if self._interrupt:
            raise keep_finished(self._interrupt, result)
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


def _unprepared() -> Result:
    return Result(Status.OUT_OF_TIME, reason="Out of time while preparing the task.")


def _default_width(sketch: Sketch) -> int:
    return min(MAX_WIDTH, max(_USUAL_WIDTH, sketch.width or 0)) if sketch.rules else MAX_WIDTH


def _followed(outcome: Outcome, job: Job) -> Result:
    """What SIW_R did."""
    values = job.values(outcome["initial_values"] or [])
    subproblems = []
    for rule, width, labels, numbers, expanded, generated, is_bridge in outcome["segments"]:
        before, values = dict(values), job.values(numbers)
        actions = job.actions(labels)
        name, effort = job.rule_name(rule), (expanded, generated)
        subproblems.append(Subproblem(name, width, actions, before, values, *effort, is_bridge))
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
