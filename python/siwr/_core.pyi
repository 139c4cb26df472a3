from collections.abc import Iterator
from typing import Literal, TypedDict

VERSION: str
INFINITY: int

_Fact = tuple[int, list[int]]
_Label = list[int]
#: The rule, the width, the actions, the values at the end, and the nodes expanded and generated.
_Segment = tuple[int | None, int, list[_Label], list[int], int, int]
#: The state that it leads to, the rule, and the actions.
_Leg = tuple[int, int | None, list[_Label]]

class Outcome(TypedDict):
    status: str
    unreachable_goal: tuple[_Fact, bool] | None
    solvable: bool | None
    cycle_start: int | None
    initial_values: list[int] | None
    segments: list[_Segment]

class ReachableState(TypedDict):
    values: list[int]
    is_goal: bool
    legs: list[_Leg] | None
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

class Search(TypedDict):
    status: str
    plan: list[_Label]
    grounding_seconds: float | None

def siw_r(
    job: object,
    min_width: int,
    max_width: int,
    proof_effort: int | None,
    skips: bool,
    patience: int | None,
) -> tuple[Outcome, Effort]: ...
def best_first(job: object, lowered_costs: object) -> tuple[Search, Effort]: ...
def shorten(
    job: object, lowered_costs: object, plan: list[_Label], allowance: int
) -> tuple[list[_Label] | None, Effort]: ...
def explore(job: object) -> Exploration: ...
def walk(job: object, shown: list[int], choices: list[int]) -> list[Snapshot] | None: ...
def near_misses(
    job: object, is_wide: bool
) -> list[tuple[int, list[int], list[_Label], list[int], list[int]]]:
    """Each with its rule, the features that failed, its actions, and the values at both ends."""

def reachable_facts(job: object) -> list[_Fact] | None: ...
