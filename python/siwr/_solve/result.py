"""What a search reports."""

from __future__ import annotations

from siwr._base.hints import TYPE_CHECKING, Any
from siwr._base.records import dataclass, field
from siwr._base.services import service
from siwr._base.text import counted
from siwr._engine.status import BEST_FIRST, SIW_R, Status
from siwr._engine.values import Values, json_values
from siwr._model.state import Step
from siwr._sketch import Sketch
from siwr._validate.plans import step_of

if TYPE_CHECKING:
    from siwr._engine.near_miss import NearMiss

#: What tables show as the rule of a subproblem that reached the goal without one.
GOAL_LABEL = "(goal)"


@dataclass(frozen=True, repr=False)
class Subproblem:
    """One search, from a state to a nearest subgoal."""

    #: The first rule that its ends satisfy. None if it reached the goal without one.
    rule: str | None
    #: The first k for which IW(k) solved it, and 0 for a single action.
    width: int
    actions: list[Any]
    before: Values
    after: Values
    expanded: int
    generated: int
    #: Whether IW failed, and best-first search solved it. Its `width` is then 0.
    bridged: bool = False

    def __repr__(self) -> str:
        actions = counted(len(self.actions), "action")
        if self.bridged:
            return f"<Subproblem bridged by best-first search: {actions}>"
        return f"<Subproblem {self.rule or 'to the goal'}: width {self.width}, {actions}>"


@dataclass(frozen=True)
class Statistics:
    """The effort of a search. The widths are None when no subproblem was solved."""

    expanded: int = 0
    generated: int = 0
    average_width: float | None = None
    max_width: int | None = None
    search_seconds: float = 0.0
    total_seconds: float = 0.0
    #: The part of `search_seconds` in which best-first search grounded the task, if it did.
    grounding_seconds: float | None = None


@dataclass(frozen=True, repr=False)
class Result:
    """A plan, or why there is none. It is truthy when there is a plan."""

    status: Status
    #: The last sketch that was followed, in the task's words. None if there was none: a limit came
    #: before its choice, or best-first search was asked for.
    sketch: Sketch | None = None
    #: Strings like "(move a b)", or a simulator's own actions.
    plan: list[Any] | None = None
    cost: int | float | None = None
    #: Those that SIW_R solved, also when there is no plan. Best-first search has none, and neither
    #: has a cheaper plan that took the place of theirs, unless by `shorten`.
    subproblems: list[Subproblem] = field(default_factory=list)
    statistics: Statistics = Statistics()
    #: Without a plan: where the search ended, why, and what to try.
    reason: str | None = None
    #: The feature values in the last state that was reached.
    final_values: Values = field(default_factory=dict)
    #: The rules whose conditions hold in that state.
    applicable_rules: list[str] = field(default_factory=list)
    #: What else happened, such as that the sketch that siwr picked gave up.
    notes: list[str] = field(default_factory=list)
    #: The search that found the plan, or that ran last: "siw-r" or "best-first".
    search: str = SIW_R
    #: If SIW_R stuck: the path that came closest to satisfying a rule.
    near_miss: NearMiss | None = None
    #: The nodes expanded and generated in the subproblem that was not solved, if there is one.
    _unfinished: tuple[int, int] | None = None
    #: If `sketch` was learned from this task: its file, with comments.
    sketch_text: str | None = None
    #: Whether it is proved that no plan is cheaper.
    optimal: bool = False
    #: The seconds since the start, and the cost, for the first plan and for each cheaper one.
    cost_history: list[tuple[float, int | float]] = field(default_factory=list, compare=False)
    _is_of_task: bool = False

    @property
    def steps(self) -> list[Step] | None:
        """The plan as `Step` objects. A simulator's actions stay as they are."""
        return [*map(step_of, self.plan)] if self.plan and self._is_of_task else self.plan

    @property
    def learned(self) -> bool:
        """Whether `sketch` was learned from this task."""
        return self.sketch_text is not None

    @property
    def actions(self) -> list[Any]:
        """Those of the subproblems. Without a plan, they lead to the state where SIW_R ended."""
        return [action for subproblem in self.subproblems for action in subproblem.actions]

    def _repr_html_(self) -> str:
        return str(service("result in a notebook")(self))

    def __bool__(self) -> bool:
        return self.status is Status.SOLVED

    def __repr__(self) -> str:
        plan = "" if self.plan is None else f"{counted(len(self.plan), 'action')}, "
        if self.search == BEST_FIRST:
            return f"<Result {self.status}: {plan}best-first search>"
        is_replaced = self.plan and not self.subproblems
        subproblems = "improved" if is_replaced else counted(len(self.subproblems), "subproblem")
        sketch = "" if self.sketch is None else f", sketch {self.sketch.name}"
        return f"<Result {self.status}: {plan}{subproblems}{sketch}>"

    def to_dict(self) -> dict[str, Any]:
        """The object that `siwr solve --json` prints. What does not apply is left out."""
        subproblems = [
            {key: value for key, value in vars(each).items() if key != "bridged" or value}
            | {"before": json_values(each.before), "after": json_values(each.after)}
            for each in self.subproblems
        ]
        entries = {
            "status": self.status.value,
            "sketch": self.sketch and self.sketch.name,
            "learned": self.learned or None,
            "search": self.search,
            "reason": self.reason,
            "near_miss": self.near_miss and self.near_miss.to_dict(),
            "notes": self.notes or None,
            "plan": self.plan,
            "length": None if self.plan is None else len(self.plan),
            "cost": self.cost,
            "optimal": None if self.plan is None else self.optimal,
            "subproblems": subproblems,
            "final_values": None if self else json_values(self.final_values),
            "applicable_rules": None if self else self.applicable_rules,
            **vars(self.statistics),
        }
        return {key: value for key, value in entries.items() if value is not None}


def unfinished_effort(result: Result) -> tuple[int, int] | None:
    """The nodes expanded and generated in the subproblem that was not solved, if there is one."""
    return result._unfinished
