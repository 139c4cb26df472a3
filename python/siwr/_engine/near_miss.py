"""The short path that came closest to satisfying a rule, and the edit that would let it."""

from __future__ import annotations

from typing import Any

from siwr._base.records import dataclass
from siwr._base.text import joined
from siwr._engine.values import Values, format_value, json_values

_LONGEST_PATH_SHOWN = 8


@dataclass(frozen=True)
class NearMiss:
    """`str` tells it in words."""

    rule: str
    #: From the state in which the subproblem starts.
    actions: tuple[Any, ...]
    before: Values
    after: Values
    #: The features whose values the rule does not allow at the end of the path.
    failed: tuple[str, ...]
    #: The effects that would allow them, such as "any full".
    edit: str
    #: The rule's effects that those replace. It is empty if the rule names none of the features.
    replaces: str
    #: Whether SIW_R was seen to solve the task with that edit, within the same width.
    solves: bool

    def __str__(self) -> str:
        shown = [str(action) for action in self.actions]
        if len(shown) > _LONGEST_PATH_SHOWN:
            shown[_LONGEST_PATH_SHOWN // 2 : -_LONGEST_PATH_SHOWN // 2] = ["..."]
        where = f"in place of `{self.replaces}`" if self.replaces else "among its effects"
        lines = [
            f"Nearest miss: {' '.join(shown)} fails the rule '{self.rule}' only because "
            f"{joined(map(self._change, self.failed))}.",
            "A feature that a rule's effects do not name must keep its value. "
            * (not self.replaces)
            + f"Try `{self.edit}` {where}"
            + (": the sketch then solves this task." if self.solves else "."),
        ]
        return "\n".join(lines)

    def _change(self, name: str) -> str:
        old, new = format_value(self.before[name]), format_value(self.after[name])
        return f"{name} stayed {old}" if old == new else f"{name} changed from {old} to {new}"

    def to_dict(self) -> dict[str, Any]:
        lists = {"actions": [*self.actions], "failed": [*self.failed]}
        return (
            vars(self)
            | lists
            | {"before": json_values(self.before), "after": json_values(self.after)}
        )
