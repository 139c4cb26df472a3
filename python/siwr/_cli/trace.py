"""The table that `siwr solve --trace` prints."""

from __future__ import annotations

import shutil
import sys
from collections.abc import Sequence

from siwr._cli.output import format_table
from siwr._engine.status import format_status
from siwr._engine.values import format_value
from siwr._solve.result import GOAL_LABEL, Result, Subproblem, unfinished_effort

_HEADINGS = ("#", "rule", "width", "expanded", "generated", "steps", "changes", "actions")
_NUMERIC = (0, 2, 3, 4, 5)


def format_trace(result: Result) -> str:
    """A row for each subproblem. On a terminal, a row keeps the last actions that fit."""
    rows: list[Sequence[object]] = [_HEADINGS[:-1]]
    for number, each in enumerate(result.subproblems, 1):
        effort = each.width, each.expanded, each.generated, len(each.actions)
        rows.append((number, each.rule or GOAL_LABEL, *effort, _changes(each)))
    if unfinished := unfinished_effort(result):
        ending = f"({format_status(result.status)})"
        rows.append((len(rows), ending, "-", *unfinished, "-", ""))
    heading, *lines = format_table(rows, _NUMERIC).split("\n")
    indent = max(map(len, [heading, *lines])) + 2
    room = shutil.get_terminal_size().columns - indent if sys.stdout.isatty() else sys.maxsize
    for place, each in enumerate(result.subproblems):
        lines[place] = lines[place].ljust(indent) + _last_actions(each.actions, room)
    return "\n".join([heading.ljust(indent) + _HEADINGS[-1], *lines])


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
