"""The table that `siwr solve --trace` prints."""

from __future__ import annotations

from collections.abc import Sequence

from siwr._cli.output import format_table
from siwr._engine.status import SIW_R, format_status
from siwr._engine.values import format_value
from siwr._solve.result import GOAL_LABEL, Result, Subproblem, unfinished_effort

_HEADINGS = ("#", "rule", "width", "expanded", "generated", "steps", "changes", "actions")
_NUMERIC = {"#", "width", "expanded", "generated", "steps"}
#: The columns that a narrow terminal does without, in that order. The plan has the actions too.
_DISPENSABLE = ("generated", "actions", "expanded")
_ROOM_FOR_CHANGES = 30


def format_trace(result: Result, room: int) -> str:
    """A row for each subproblem, within `room` columns. A row keeps the last actions that fit."""
    if result.search != SIW_R:
        return f"The search was {result.search}, which has no subproblems to trace."
    if result.plan and not result.subproblems:
        return "A cheaper plan has replaced that of SIW_R. With --improve 0 it stays, to be traced."
    rows: list[list[object]] = []
    for number, each in enumerate(result.subproblems, 1):
        effort = (
            "bridge" if each.bridged else each.width,
            each.expanded,
            each.generated,
            len(each.actions),
        )
        rows.append(
            [
                number,
                each.rule or ("-" if each.bridged else GOAL_LABEL),
                *effort,
                _changes(each),
                each.actions[-1],
            ]
        )
    if unfinished := unfinished_effort(result):
        rows.append(
            [len(rows) + 1, f"({format_status(result.status)})", "-", *unfinished, "-", "", ""]
        )
    columns = {
        heading: [heading, *(str(row[place]) for row in rows)]
        for place, heading in enumerate(_HEADINGS)
    }
    widths = {heading: max(map(len, cells)) + 2 for heading, cells in columns.items()}
    widths["actions"] += len("... ")
    for heading in _DISPENSABLE:
        if "actions" not in widths:  # the changes are then last, and can go on in another line
            widths["changes"] = min(widths["changes"], _ROOM_FOR_CHANGES)
        if sum(widths.values()) - 2 > room:
            del columns[heading], widths[heading]
    if "actions" in columns:
        left = room - sum(widths.values()) + widths["actions"]
        for place, each in enumerate(result.subproblems, 1):
            columns["actions"][place] = _last_actions(each.actions, left)
    numeric = [place for place, heading in enumerate(columns) if heading in _NUMERIC]
    return format_table(list(zip(*columns.values(), strict=True)), numeric, room)


def _changes(subproblem: Subproblem) -> str:
    changes = []
    for name, new in subproblem.after.items():
        old = subproblem.before[name]
        if new != old and isinstance(new, bool):
            changes.append(name if new else f"not {name}")
        elif new != old:
            changes.append(f"{name} {format_value(old)}->{format_value(new)}")
    return ", ".join(changes) or "-"


def _last_actions(actions: Sequence[str], room: int) -> str:
    """The last one is always kept, since it is the one that reaches the subgoal."""
    text = " ".join(actions)
    if len(text) <= room or len(actions) == 1:
        return text
    text = actions[-1]
    for action in reversed(actions[:-1]):
        if len(f"... {action} {text}") > room:
            break
        text = f"{action} {text}"
    return f"... {text}"
