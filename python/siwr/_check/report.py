"""What a check reports."""

from __future__ import annotations

from typing import Any

from siwr._base.records import dataclass
from siwr._base.services import service
from siwr._base.text import counted
from siwr._check.witness import Failure, Subproblems, Width, Witness
from siwr._engine.near_miss import NearMiss
from siwr._engine.status import Status, format_status

_FINDINGS = {
    "termination": "not terminating",
    "goal_separation": "goals not separated",
    "width": "too wide",
    "dead_end": "dead end",
    "cycle": "cycle",
    "unsolvable": "unsolvable",
}


@dataclass(frozen=True, repr=False)
class TaskReport:
    """What following a sketch in every way showed on one task."""

    name: str
    #: A witness for each R-reachable state that is no goal, in breadth-first order.
    subproblems: Subproblems
    #: The greatest width of a subproblem. None if the task is undecided, or has no plan.
    width: Width | None = None
    #: The first subproblem of the greatest width that was found.
    widest: Witness | None = None
    #: The first of each kind.
    failures: tuple[Failure, ...] = ()
    #: How many states the subproblems' searches met.
    states: int = 0
    #: `Status.OUT_OF_TIME` or `Status.OUT_OF_MEMORY` if the task is undecided.
    limit: Status | None = None
    notes: tuple[str, ...] = ()
    #: If a subproblem is wider than allowed: the path from its start that came closest to a rule.
    near_miss: NearMiss | None = None
    #: How many runs were sampled in place of exploring. `width` is then the most that IW needed.
    samples: int | None = None

    def __repr__(self) -> str:
        parts = [counted(len(self.subproblems), "subproblem"), *_findings(self)]
        return f"<TaskReport {self.name}: {', '.join(parts)}>"

    def __str__(self) -> str:
        return "\n".join(service("task report")(self))


@dataclass(frozen=True, repr=False)
class CheckReport:
    """The findings of `check`. It is truthy when everything holds, and `str` tells them all."""

    #: The name of the sketch.
    sketch: str
    #: None if a limit came first.
    terminating: bool | None = None
    #: Why the sketch terminates, in words.
    proof: str | None = None
    #: None without tasks or features, and if a limit came before any counterexample.
    separates_goals: bool | None = None
    tasks: tuple[TaskReport, ...] = ()
    #: All of them, the tasks' included.
    failures: tuple[Failure, ...] = ()
    #: The first limit that left something undecided.
    limit: Status | None = None
    #: The greatest width that was allowed, if any was given.
    bound: int | None = None
    #: Likely slips in the sketch, what was left out, and whether the sketch is too large for Sieve.
    notes: tuple[str, ...] = ()
    #: The width that the sketch claims.
    stated_width: int | None = None
    #: The runs on each task, if the tasks were sampled and not explored.
    samples: int | None = None
    _is_too_entangled: bool = False

    @property
    def holds(self) -> bool:
        """Whether nothing failed, and nothing is undecided."""
        return not self.failures and self.limit is None

    @property
    def width(self) -> Width | None:
        """The greatest width over the tasks. None without tasks, or if one is undecided."""
        if any(task.limit for task in self.tasks):
            return None
        return max((task.width for task in self.tasks if task.width is not None), default=None)

    def __bool__(self) -> bool:
        return self.holds

    def __repr__(self) -> str:
        return f"<CheckReport {self.sketch}: {', '.join([status_of(self), *_findings(self)])}>"

    def __str__(self) -> str:
        return str(service("check report")(self))

    def to_dict(self) -> dict[str, Any]:
        """The object that `siwr check --json` prints."""
        return dict(service("check report as JSON")(self))


def is_too_entangled(report: CheckReport) -> bool:
    """Whether Sieve cannot decide termination, whatever the limits."""
    return report._is_too_entangled


def status_of(report: CheckReport) -> str:
    return "holds" if report.holds else "fails" if report.failures else "undecided"


def _findings(report: TaskReport | CheckReport) -> list[str]:
    findings = [] if report.width is None else [f"width {report.width}"]
    findings += dict.fromkeys(_FINDINGS[failure.kind] for failure in report.failures)
    return findings + ([format_status(report.limit)] if report.limit else [])
