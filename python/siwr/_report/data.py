"""What the page's script reads: a column for each field, which keeps long plans small."""

from __future__ import annotations

import math

from siwr._engine.status import format_status
from siwr._sketch import Boolean
from siwr._solve.result import GOAL_LABEL, Result

#: JSON has no infinity, and no feature is negative.
_INFINITY = -1


def rule_names(result: Result) -> list[str | None]:
    """The sketch's rules, and None if a subproblem reached the goal without one."""
    names: list[str | None] = [rule.name for rule in result.sketch.rules] if result.sketch else []
    return [*names, None] if any(each.rule is None for each in result.subproblems) else names


def page_data(result: Result) -> dict[str, object]:
    subproblems = result.subproblems
    rules = {name: number for number, name in enumerate(rule_names(result))}
    states = [each.before for each in subproblems[:1]] + [each.after for each in subproblems]
    features = result.sketch.features if result.sketch and subproblems else {}
    return {
        "ending": None if result else format_status(result.status),
        "rules": [name or GOAL_LABEL for name in rules],
        "features": [
            {
                "name": name,
                "isBoolean": isinstance(feature, Boolean),
                "values": [_number(values[name]) for values in states],
            }
            for name, feature in features.items()
        ],
        "rule": [rules[each.rule] for each in subproblems],
        "width": [each.width for each in subproblems],
        "expanded": [each.expanded for each in subproblems],
        "generated": [each.generated for each in subproblems],
        "actions": [[str(action) for action in each.actions] for each in subproblems],
    }


def _number(value: float) -> int:
    return _INFINITY if value == math.inf else int(value)
