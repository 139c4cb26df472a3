from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Literal, TypedDict

VERSION: str
INFINITY: int

_Fact = tuple[int, list[int]]
_Label = list[int]
#: The rule, the width, the actions, the values at the end, and the nodes expanded and generated.
_Segment = tuple[int | None, int, list[_Label], list[int], int, int]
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
    search: Literal["sketch", "siw", "best-first"]
    outcome: Outcome
    #: That of best-first search.
    plan: list[_Label]
    #: The sketch's outcome, if it gave up before that.
    abandoned: Outcome | None
    grounding_seconds: float | None

#: A feature's number in the learner's pool, and a test's.
_Clause = tuple[int, int]
#: For each rule, its aim and its guards.
_Draft = Sequence[tuple[_Clause, Sequence[_Clause]]]
#: The draft, the task, the number of its order, the width and the work allowed.
_Trial = tuple[_Draft, int, int, int, int]

class TrialOutcome(TypedDict):
    status: Literal["solved", "stuck", "out_of_work"]
    work: int
    steps: int
    subproblems: int
    width: int
    #: The subproblems that IW(1) did not solve.
    wide: int
    #: The feature values at the end.
    values: list[int]

class PlainSketch(TypedDict):
    expressions: list[tuple[str, list[int]]]
    #: None is the goal count.
    features: list[int | None]
    rules: list[tuple[list[tuple[int, bool]], list[tuple[int, str]]]]

class Learner:
    """The methods are those of `Learner` in rust/core/src/learn/mod.rs."""

    #: The counted work of all calls so far.
    work: int

    def __init__(
        self,
        tasks: Iterable[object],
        symbols: tuple[int, int],
        width: int,
        threads: int,
        check: Callable[[], int],
    ) -> None: ...
    def sizes(self) -> tuple[int, float, int]: ...
    def task_size(self, task: int) -> list[int]: ...
    def solve(self, tasks: Sequence[int], effort: int) -> list[bool | None]: ...
    def shrink(self, wishes: Sequence[tuple[int, int, int]]) -> list[int]: ...
    def study(
        self, variants: Sequence[tuple[int, int]], count: int, weight: float
    ) -> list[bool]: ...
    def correct(
        self, trials: Sequence[_Trial], weights: tuple[float, float], seed: int
    ) -> list[int]: ...
    def grow_pool(self, size: int, drafts: Sequence[_Draft], seed: int) -> None: ...
    def select(
        self, searches: Sequence[tuple[_Draft, Sequence[float], int, int, int]]
    ) -> list[list[_Draft]]: ...
    def assess(self, drafts: Sequence[_Draft]) -> list[tuple[int, float]]: ...
    def try_out(self, trials: Sequence[_Trial]) -> list[TrialOutcome]: ...
    def sketch(self, steps: _Draft) -> PlainSketch: ...

#: The least width, the greatest, and the work for a subproblem in which no rule applies.
_Bounds = tuple[int, int, int | None]

def goal_counter_draft() -> _Draft: ...
def usable_cores() -> int: ...
def siw_r(
    job: object, bounds: _Bounds, proof_effort: int | None, skips: bool
) -> tuple[Outcome, Effort]: ...
def race(
    job: object,
    sketch_bounds: _Bounds | None,
    siw_bounds: _Bounds | None,
    threads: int,
) -> tuple[Race, Effort]: ...
def shorten(
    job: object, lowered_costs: object, plan: list[_Label], allowance: int, threads: int
) -> tuple[list[_Label] | None, Effort]: ...
def explore(job: object) -> Exploration: ...
def walk(job: object, shown: list[int], choices: list[int]) -> list[Snapshot] | None: ...
def near_misses(
    job: object, is_wide: bool
) -> list[tuple[int, list[int], list[_Label], list[int], list[int]]]:
    """Each with its rule, the features that failed, its actions, and the values at both ends."""

def reachable_facts(job: object, most: int) -> list[_Fact] | None: ...
