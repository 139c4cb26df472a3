from collections.abc import Callable, Iterable, Iterator
from typing import Literal, TypedDict

VERSION: str
INFINITY: int

_Fact = tuple[int, list[int]]
_Label = list[int]
#: See `Segment` in _engine/job.py.
_Segment = tuple[int | None, int, list[_Label], list[int], int, int, bool]
#: The state that it leads to, the rule, and the actions.
_SubgoalPath = tuple[int, int | None, list[_Label]]

class Outcome(TypedDict):
    status: str
    unreachable_goal: tuple[_Fact, bool] | None
    solvable: bool | None
    cycle_start: int | None
    initial_values: list[int] | None
    segments: list[_Segment]
    #: The nodes expanded and generated after the last segment.
    unfinished: tuple[int, int]
    #: Those after the model was built.
    seconds: float

class ReachableState(TypedDict):
    values: list[int]
    is_goal: bool
    paths: list[_SubgoalPath] | None
    width_kind: Literal["undefined", "exact", "at_least", "unbounded"]
    width: int
    chain: list[list[tuple[_Fact, bool]]]

class Exploration(TypedDict):
    reachable: Iterator[ReachableState]
    #: Whether it is a goal state, its values, and the actions that lead to it.
    representatives: list[tuple[bool, list[int], list[_Label]]]
    states: int
    stop: Literal["out_of_time", "out_of_memory", "interrupted"] | None

class Snapshot(TypedDict):
    atoms: list[_Fact]
    values: list[int]
    members: list[list[list[int]]]
    actions: list[_Label]

class Effort(TypedDict):
    expanded: int
    generated: int
    seconds: float
    #: Units of counted work, which unlike the seconds are the same in every run.
    work: int
    #: How often each of the core's shortcuts was taken.
    shortcuts: dict[str, int]

class Race(TypedDict):
    #: The search that has the last word. Of best-first search's outcome only the status counts.
    search: Literal["sketch", "siw", "learned", "best-first"]
    outcome: Outcome
    #: That of best-first search.
    plan: list[_Label]
    #: The ground task that it was found in, which only `improve` can read.
    grounded: object | None
    #: The sketch's outcome, if it gave up before that.
    abandoned: Outcome | None
    grounding_seconds: float | None
    learned: PlainSketch | None

class PlainSketch(TypedDict):
    expressions: list[tuple[str, list[int]]]
    #: Each is the place of an expression, or None for the goal count.
    features: list[int | None]
    rules: list[tuple[list[tuple[int, bool]], list[tuple[int, str]]]]

class Verdict(TypedDict):
    """How the learned sketch does on a training task."""

    status: Literal["solved", "stuck", "too_slow", "left_out", "untried"]
    steps: int
    subproblems: int
    width: int
    #: The feature values at the end.
    values: list[int]

class Learner:
    """The methods are those of `Learner` in rust/core/src/learn/learner/."""

    def __init__(
        self,
        tasks: Iterable[object],
        probe: object | None,
        domain: object,
        settings: tuple[int, int, int],
        check: Callable[[], int],
    ) -> None: ...
    def advance(self) -> bool: ...
    def conclude(self, asks_why: bool) -> None: ...
    def standing(self) -> tuple[int, int, int, int, int]:
        """The rounds, examples and features, and the best sketch's rules and solved tasks."""

    def verdicts(self) -> list[Verdict]: ...
    def sketch(self) -> PlainSketch: ...

class BestPlan:
    """The methods are those of `Incumbent` in rust/core/src/improve/incumbent.rs."""

    def __init__(self, plan: list[_Label], lowered_costs: object) -> None: ...
    def cost(self) -> int: ...
    def snapshot(self) -> tuple[list[_Label], list[tuple[float, int]]]: ...

#: The least width, the greatest, and the work for a subproblem in which no rule applies.
_Bounds = tuple[int, int, int | None]

class Follower:
    def __init__(
        self, job: object, bounds: _Bounds, proof_effort: int, is_patient: bool
    ) -> None: ...
    def advance(self, job: object) -> tuple[list[_Label], Outcome | None, Effort]:
        """The actions of the next subproblem, or else the outcome of the whole run."""

class Stepper:
    """The methods are those of `LiftedModel` in rust/core/src/lifted/replay.rs."""

    def __init__(self, lowered_task: object, most_bytes: int) -> None: ...
    def unmet_goals(self) -> int: ...
    def derived_facts(self) -> list[_Fact]: ...
    def return_to(self, toggled: Iterable[_Fact], unmet_goals: int) -> None: ...
    def applicable(self) -> list[_Label]: ...
    def effect_of(self, action: _Label) -> tuple[list[_Fact], int] | None: ...

def usable_cores() -> int: ...
def siw_r(
    job: object, bounds: _Bounds, proof_effort: int | None, skips: bool
) -> tuple[Outcome, Effort]: ...
def race(
    job: object,
    sketch_bounds: _Bounds | None,
    siw_bounds: _Bounds | None,
    learns: bool,
    threads: int,
) -> tuple[Race, Effort]: ...
def improve(
    job: object,
    start: tuple[BestPlan, object | None],
    bounds: _Bounds,
    allowance: tuple[int, int] | None,
    threads: int,
) -> tuple[bool, Effort]: ...
def explore(job: object) -> Exploration: ...
def walk(job: object, shown: list[int], choices: list[int]) -> list[Snapshot] | None: ...
def near_misses(
    job: object, is_wide: bool
) -> list[tuple[int, list[int], list[_Label], list[int], list[int]]]:
    """Each with its rule, the features that failed, its actions, and the values at both ends."""

def reachable_facts(job: object, most: int) -> list[_Fact] | None: ...
