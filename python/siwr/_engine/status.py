"""How far a search has come, and how it ended."""

from __future__ import annotations

from enum import Enum

from siwr._base.hints import NamedTuple
from siwr._base.records import dataclass
from siwr._engine.values import Values

AUTO, SIW_R, BEST_FIRST = SEARCHES = ("auto", "siw-r", "best-first")


class Status(str, Enum):
    """How a search ended. Each compares equal to its value, such as "solved"."""

    SOLVED = "solved"
    #: It is proved that the task has no plan.
    UNSOLVABLE = "unsolvable"
    #: No subgoal was found within the width.
    STUCK = "stuck"
    #: The sketch led back to a state that it had left.
    CYCLE = "cycle"
    OUT_OF_TIME = "out_of_time"
    OUT_OF_MEMORY = "out_of_memory"
    #: Only in what the command line shows after Ctrl-C. `solve` raises `KeyboardInterrupt`.
    INTERRUPTED = "interrupted"

    def __str__(self) -> str:
        return self.value


class LearningStage(NamedTuple):
    """How far `solve` has come with learning a sketch."""

    rounds: int
    #: Those of the best sketch so far.
    rules: int
    #: Whether that sketch is being tried on the task.
    is_trying: bool


@dataclass(frozen=True)
class Progress:
    """How far a running search has come."""

    subproblems: int
    expanded: int
    generated: int
    #: The feature values at the start of the current subproblem.
    values: Values
    seconds: float
    #: The search that is running: "siw-r" or "best-first".
    search: str = SIW_R
    #: In best-first search, the least estimate so far of the distance to the goal.
    estimate: int | None = None
    #: None unless a sketch is being learned beside that search.
    learning: LearningStage | None = None
    #: That of the best plan, while it is being made cheaper. None before there is one.
    cost: int | float | None = None


def format_status(status: Status | None) -> str:
    return str(status).replace("_", " ")
