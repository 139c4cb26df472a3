"""Plans as text: reading them, their cost, and Fast Downward's file format."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Iterable, Sequence

from siwr._base.errors import InputError, UsageError
from siwr._base.text import clean_text, excerpt, fold, listed, read_path_or_text
from siwr._model.state import Step
from siwr._model.task import Action, Atom, Task

#: An action's name, then its arguments.
Words = tuple[str, ...]
PlanSource = str | os.PathLike[str] | Iterable[Step | str | Sequence[str]]

# `3: (move a b) [1]` with the number and the duration optional, or FF's `step 3: move a b`.
_STEP = r"""(?x)
    (?: (?:step\s*)? (?P<number>[0-9]+(?:\.[0-9]+)?) \s* (?:(?P<colon>:)\s*|[.)]\s*)? )?
    (?: \( (?P<listed>[^()]*) \) (?:\s*\[[^][()\n]*\])?
      | (?(colon) (?P<bare>[^\s()][^()\n]*)$ | (?!) ) )
    \s*
"""
# LPG's `[D:1.00; C:1.00]` goes too, since its semicolon starts no comment.
_COMMENT = r"(?m)\[d:[^][\n]*\]|;.*|^[ \t]*(?:#|//).*"
_HEADER = r"""(?mx) ^[ \t]* (?:
    ff:\ found\ legal\ plan .* | ff:\ goal\ can\ be\ simplified\ to\ true .*
    | plan\ computed: .* | time:\ \(action\) .* )"""
_FOOTER = r"""(?mx) ^[ \t]* (?:
    plan\ cost | time\ spent | solution\ (?:number|found) | metric_value | no\ action\ in )"""


def read_plan(source: PlanSource) -> list[Words]:
    """The steps of a plan: a path, its text, or steps like "(move a b)" or ("move", "a", "b")."""
    if isinstance(source, str | os.PathLike):
        return _parse(*read_path_or_text(source, "<plan>"))
    if isinstance(source, bytes) or not isinstance(source, Iterable):
        raise UsageError(f"a plan is a path, text or a list of steps, not {type(source).__name__}")
    return _parse("<plan>", clean_text("\n".join(map(_as_line, source))))


def read_step(step: object) -> Words:
    """One step, in any of the forms that a list of steps may have."""
    found = read_plan([step]) if isinstance(step, str) else [_words_of(step) or ()]
    if len(found) != 1 or not found[0]:
        raise UsageError(f"expected one step, not {excerpt(repr(step))}")
    return found[0]


def step_of(line: str) -> Step:
    """That of a line which `listed` has written."""
    name, *arguments = line[1:-1].split(" ")
    return Step(name, tuple(arguments))


def format_plan(task: Task, lines: Sequence[str], cost: float | None) -> str:
    """The text of a plan file: one step a line, and then the cost."""
    is_unit = not task.has_costs or all(action.costs == (1,) for action in task.domain.actions)
    footer = f"; cost = {cost} ({'unit' if is_unit else 'general'} cost)\n"
    return "\n".join([*lines, footer])


def plan_cost(task: Task, plan: Sequence[Words]) -> int | float:
    """The cost of a valid plan: its length, unless the task's metric minimizes total-cost."""
    if not task.has_costs:
        return len(plan)
    actions = {action.name: action for action in task.domain.actions}
    costs = []
    for step in plan:
        action = actions.get(step[0])
        fits = action is not None and len(action.parameters) == len(step) - 1
        cost = action_cost(task, action, step[1:]) if action and fits else None
        if cost is None:
            raise InputError(f"{excerpt(listed(step))} has no cost in this task")
        costs.append(cost)
    return total_cost(costs)


def action_cost(task: Task, action: Action, arguments: Sequence[str]) -> float | None:
    """What the action adds to total-cost, or None if a function that it needs has no value."""
    summands = []
    for cost in action.costs:
        if isinstance(cost, Atom):
            binding = {v.name: name for v, name in zip(action.parameters, arguments, strict=True)}
            terms = tuple(binding.get(term, term) for term in cost.terms)
            value = task.function_values.get(cost.predicate, {}).get(terms)
            if value is None:
                return None
            summands.append(value)
        else:
            summands.append(cost)
    return summands[0] if len(summands) == 1 else total_cost(summands)


def total_cost(costs: Iterable[float]) -> int | float:
    """The sum as people would write it: whole if it can be, and 0.3 for three times 0.1."""
    summands = list(costs)
    if all(cost == int(cost) for cost in summands):
        return sum(map(int, summands))
    total = float(f"{math.fsum(summands):.15g}")
    return int(total) if total.is_integer() else total


def _as_line(step: object) -> str:
    if isinstance(step, str):
        is_bare = re.fullmatch(r"\s*[^\s();:#][^();:#]*", step)
        return f"({step})" if is_bare else step.rstrip("\r\n")
    if (words := _words_of(step)) is None:
        raise UsageError(f'a step is a string like "(move a b)", not {excerpt(repr(step))}')
    return listed(words)


def _words_of(step: object) -> Words | None:
    match step:
        case [str(name), [*arguments]] | [str(name), *arguments] if all(
            isinstance(word, str) for word in arguments
        ):
            return (name, *map(str, arguments))
    return None


def _without_log(text: str) -> str:
    """Of what FF or LPG print, only the last plan. Its lines keep their numbers."""
    headers = list(re.finditer(_HEADER, text))
    start = headers[-1].end() if headers else 0
    footer = re.compile(_FOOTER).search(text, start)
    return "\n" * text.count("\n", 0, start) + text[start : footer.start() if footer else None]


def _parse(name: str, text: str) -> list[Words]:
    text = re.sub(_COMMENT, "", _without_log(fold(text)))
    next_step = re.compile(_STEP, re.MULTILINE).match
    steps = []
    latest = 0.0
    position = len(text) - len(text.lstrip())

    def mistake(problem: str) -> InputError:
        line_start = max(text.rfind("\n", 0, position) + 1, position - 40)
        found = excerpt(text[line_start : position + 200].partition("\n")[0])
        return InputError(f"{problem}: '{found}'", name, text.count("\n", 0, position) + 1)

    while position < len(text):
        found = next_step(text, position)
        step = tuple((found["listed"] or found["bare"] or "").split()) if found else ()
        if not found or not step:
            line = text[position : position + 10_000].partition("\n")[0]
            if re.match(r"\(\s*define\s*\(", line):
                raise mistake("expected a plan, found PDDL")
            if line.count("(") != line.count(")"):
                raise mistake("unbalanced parentheses")
            raise mistake("expected a step like (move a b)")
        if found["number"]:
            if float(found["number"]) < latest:
                raise mistake("the step numbers go down here, so the order is unclear")
            latest = float(found["number"])
        # FF ends a plan with this step of its own when the goal has a disjunction.
        steps += [step] * (found["bare"] is None or step != ("reach-goal",))
        position = found.end()
    return steps
