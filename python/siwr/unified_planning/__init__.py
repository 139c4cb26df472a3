"""siwr as an engine of unified-planning.

siwr.unified_planning.register()
with OneshotPlanner(name="siwr", params={"sketch": "barman"}) as planner:
    result = planner.solve(problem, timeout=60)
"""

# unified-planning ships no type information.
# mypy: disable-error-code="import-untyped,import-not-found,misc"
from __future__ import annotations

import math
import multiprocessing
import warnings
from collections.abc import Callable, Iterator
from typing import IO, Any

from siwr._base.errors import SiwrError, UnsupportedError, UsageError
from siwr._engine.limits import Limit, LimitReached, Limits, checked_limit, checked_width
from siwr._engine.status import SIW_R, Status
from siwr._library.choice import SketchSource, load_sketch
from siwr._solve import chosen_search, solve
from siwr._solve.result import Result
from siwr.unified_planning._stream import streamed
from siwr.unified_planning._translation import Translation

try:
    from unified_planning import engines
    from unified_planning.engines import LogLevel, LogMessage, PlanGenerationResultStatus
    from unified_planning.environment import get_environment
    from unified_planning.model import ProblemKind
    from unified_planning.plans import ActionInstance, SequentialPlan
except ModuleNotFoundError as error:
    hint = "siwr's extra 'unified-planning' installs it"
    raise ModuleNotFoundError(f"{error}; {hint}", name=error.name) from None

__all__ = ["SiwrEngine", "register"]

_NAME = "siwr"

_FEATURES = (
    "ACTION_BASED",
    "FLAT_TYPING",
    "HIERARCHICAL_TYPING",
    "NEGATIVE_CONDITIONS",
    "DISJUNCTIVE_CONDITIONS",
    "EQUALITIES",
    "EXISTENTIAL_CONDITIONS",
    "UNIVERSAL_CONDITIONS",
    "CONDITIONAL_EFFECTS",
    "FORALL_EFFECTS",
    "STATIC_FLUENTS_IN_BOOLEAN_ASSIGNMENTS",
    "FLUENTS_IN_BOOLEAN_ASSIGNMENTS",
    "PLAN_LENGTH",
    "ACTIONS_COST",
    "STATIC_FLUENTS_IN_ACTIONS_COST",
    "INT_NUMBERS_IN_ACTIONS_COST",
    "REAL_NUMBERS_IN_ACTIONS_COST",
    "UNDEFINED_INITIAL_NUMERIC",
)
#: The edition of unified-planning's list of features that these are from.
_KIND_VERSION = 3

_STATUSES = {
    Status.SOLVED: PlanGenerationResultStatus.SOLVED_SATISFICING,
    Status.UNSOLVABLE: PlanGenerationResultStatus.UNSOLVABLE_PROVEN,
    Status.STUCK: PlanGenerationResultStatus.UNSOLVABLE_INCOMPLETELY,
    Status.CYCLE: PlanGenerationResultStatus.UNSOLVABLE_INCOMPLETELY,
    Status.OUT_OF_TIME: PlanGenerationResultStatus.TIMEOUT,
    Status.OUT_OF_MEMORY: PlanGenerationResultStatus.MEMOUT,
}


def register(environment: Any = None) -> None:
    """Make the engine "siwr" known to an environment, by default the global one."""
    factory = get_environment(environment).factory
    if _NAME not in factory.engines:
        factory.add_engine(_NAME, __name__, SiwrEngine.__name__)


class SiwrEngine(
    engines.Engine, engines.mixins.OneshotPlannerMixin, engines.mixins.AnytimePlannerMixin
):
    """A `OneshotPlanner` and an `AnytimePlanner`. Its parameters are those of `siwr.solve`."""

    def __init__(
        self,
        sketch: SketchSource | None = None,
        max_width: int | str | None = None,
        memory_limit: Limit = None,
        search: str | None = None,
        shorten: bool | str = False,
        library: bool | str = True,
        learning: bool | str = True,
        improve: Limit = None,
    ) -> None:
        engines.Engine.__init__(self)
        engines.mixins.OneshotPlannerMixin.__init__(self)
        engines.mixins.AnytimePlannerMixin.__init__(self)
        self._mistake: SiwrError | None = None
        try:
            self._sketch = None if sketch is None else load_sketch(sketch)
            self._max_width = None if max_width is None else checked_width(_as_number(max_width))
            self._memory_limit = checked_limit(memory_limit, "memory limit")
            self._improve = None if improve is None else checked_limit(improve, "time limit")
            self._search_name = chosen_search(search, sketch is not None or max_width is not None)
            switches = {"shorten": shorten, "library": library, "learning": learning}
            self._switches = {name: _as_truth(name, given) for name, given in switches.items()}
        except SiwrError as error:
            # In parallel mode the parent hears of an error from `solve`, but never of one here.
            if multiprocessing.parent_process() is None:
                raise
            self._mistake = error

    @property
    def name(self) -> str:
        return _NAME

    @staticmethod
    def supported_kind() -> Any:
        return ProblemKind(_FEATURES, version=_KIND_VERSION)

    @staticmethod
    def supports(problem_kind: Any) -> bool:
        return bool(problem_kind <= SiwrEngine.supported_kind())

    @staticmethod
    def satisfies(optimality_guarantee: Any) -> bool:
        return bool(optimality_guarantee == engines.OptimalityGuarantee.SATISFICING)

    @staticmethod
    def ensures(anytime_guarantee: Any) -> bool:
        return bool(anytime_guarantee == engines.AnytimeGuarantee.INCREASING_QUALITY)

    def solve(
        self,
        problem: Any,
        heuristic: object = None,
        timeout: float | None = None,
        *others: Any,
        **options: Any,
    ) -> Any:
        """The clock starts here, since the library's own check of a large problem takes a while."""
        if self._mistake:
            raise self._mistake
        # The parallel mode passes `timeout` and `output_stream` one place too early.
        if isinstance(heuristic, int | float):
            heuristic, timeout = None, heuristic
        limits = Limits(timeout, None)
        return super().solve(problem, heuristic, timeout, *others, limits=limits, **options)

    def _solve(
        self,
        problem: Any,
        heuristic: object = None,
        timeout: float | None = None,
        output_stream: IO[str] | None = None,
    ) -> Any:
        return self._solve_with_params(problem, heuristic, timeout, output_stream)

    def _solve_with_params(
        self,
        problem: Any,
        heuristic: object = None,
        timeout: float | None = None,
        output_stream: IO[str] | None = None,
        limits: Limits | None = None,
        **options: object,
    ) -> Any:
        for option, value in {"heuristic": heuristic, **options}.items():
            if value is not None:
                warnings.warn(f"siwr ignores the argument '{option}'", stacklevel=4)
        return self._answer(problem, limits or Limits(timeout, None), output_stream, self._improve)

    def _get_solutions(
        self, problem: Any, timeout: float | None = None, output_stream: IO[str] | None = None
    ) -> Iterator[Any]:
        """Each cheaper plan, until there is a proof, the time is up or the caller has enough."""
        if self._mistake:
            raise self._mistake
        limits = Limits(timeout, None)
        seconds = math.inf if self._improve is None else self._improve
        return streamed(lambda *hooks: self._answer(problem, limits, output_stream, seconds, hooks))

    def _answer(
        self,
        problem: Any,
        limits: Limits,
        output_stream: IO[str] | None,
        improve: float | None,
        hooks: tuple[Callable[[Any], None], Callable[[], None]] | None = None,
    ) -> Any:
        """The first of the `hooks` gets each plan as it is found. The second may end the run."""

        def answer(status: Any, messages: list[Any], result: Result | None = None) -> Any:
            plan = None
            if result and result.plan is not None:
                steps = [ActionInstance(*translation.step(step)) for step in result.plan]
                plan = SequentialPlan(steps, problem.environment)
            if output_stream is not None:
                output_stream.writelines(f"{each.message}\n" for each in messages)
            metrics = None if result is None else _metrics(result)
            return engines.PlanGenerationResult(status, plan, _NAME, metrics, messages)

        def on_plan(result: Result) -> None:
            assert hooks
            hooks[0](answer(PlanGenerationResultStatus.INTERMEDIATE, [], result))

        try:
            limits.check_time()
            # unified-planning only warns of these when an engine is chosen by its name.
            if beyond := sorted(problem.kind.features - set(_FEATURES)):
                raise UnsupportedError(f"siwr does not support {', '.join(beyond)}")
            translation = Translation(problem, limits.check_time)
            result = solve(
                translation.task,
                self._sketch and translation.sketch(self._sketch),
                search=self._search_name,
                improve=improve,
                shorten=self._switches["shorten"],
                library=self._switches["library"],
                learning=self._switches["learning"],
                max_width=self._max_width,
                time_limit=limits.seconds_left(),
                memory_limit=self._memory_limit,
                on_plan=on_plan if hooks else None,
                on_progress=(lambda _: hooks[1]()) if hooks else None,
            )
        except LimitReached:
            result = Result(Status.OUT_OF_TIME, reason="Out of time while reading the problem.")
        except UnsupportedError as error:
            refusal = LogMessage(LogLevel.ERROR, str(error))
            return answer(PlanGenerationResultStatus.UNSUPPORTED_PROBLEM, [refusal])
        status = _STATUSES[result.status]
        # A program that never asked for cheap plans may know only the usual status.
        if result.optimal and improve is not None:
            status = PlanGenerationResultStatus.SOLVED_OPTIMALLY
        return answer(status, [LogMessage(LogLevel.INFO, line) for line in _log(result)], result)


def _as_number(given: Any) -> Any:
    """unified-planning's own engines take their parameters as text."""
    return int(given) if isinstance(given, str) and given.strip().isdecimal() else given


def _as_truth(name: str, given: bool | str) -> bool:
    if str(given).lower() not in ("true", "false", "1", "0"):
        raise UsageError(f"{name} is true or false, not {given!r}")
    return str(given).lower() in ("true", "1")


def _metrics(result: Result) -> dict[str, str]:
    entries = {
        "sketch": result.sketch and result.sketch.name,
        "learned": result.learned or None,
        "optimal": result.optimal or None,
        "search": result.search,
        "subproblems": len(result.subproblems),
        **vars(result.statistics),
        "engine_internal_time": result.statistics.total_seconds,
    }
    return {key: str(value) for key, value in entries.items() if value is not None}


def _log(result: Result) -> list[str]:
    sketch = [f"Sketch: {result.sketch.name}"] if result.sketch and result.search == SIW_R else []
    return [*result.notes, f"Search: {result.search}", *sketch, result.reason or "Solution found."]
