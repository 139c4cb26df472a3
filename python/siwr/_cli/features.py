"""`siwr features`."""

from __future__ import annotations

import shutil
from argparse import Namespace
from collections.abc import Iterator, Sequence

from siwr._base.errors import UsageError
from siwr._base.text import counted, listed
from siwr._cli.inputs import File, one_file
from siwr._cli.output import format_table, print_json
from siwr._cli.progress import ProgressLine
from siwr._engine.values import format_value, json_values
from siwr._engine.views import View, view_after
from siwr._library.bundled import pick
from siwr._library.choice import GOAL_COUNT, load_sketch
from siwr._pddl import load_task
from siwr._sketch import Role, Sketch
from siwr._sketch.sketch import applicable_rules
from siwr._validate.plans import Words, read_plan


def run(arguments: Namespace) -> int:
    with ProgressLine("reading", arguments.started) as line:
        prefix = _prefix(arguments.plan, arguments.steps)
        sketch = None if arguments.sketch is None else load_sketch(arguments.sketch)
        task = load_task(File(one_file(arguments.domain)), File(one_file(arguments.problem)))
        if sketch is None:
            # By name, since the view puts the sketch into the domain's words itself.
            picked = pick(task.domain, task.universe)
            sketch = load_sketch(picked.name if picked else GOAL_COUNT)
        line.phase("evaluating")
        view = view_after(task, sketch, prefix, arguments.plan)
    rules = applicable_rules(sketch, view.values)
    if arguments.json:
        print_json(_as_object(sketch, len(prefix), view, rules))
    else:
        print("\n\n".join(_paragraphs(sketch, len(prefix), view, rules)))
    return 0


def _prefix(plan_file: str | None, steps: int | None) -> list[Words]:
    if plan_file is None:
        if steps is not None:
            raise UsageError("--steps needs --plan")
        return []
    plan = read_plan(File(one_file(plan_file)))
    if steps is not None and not 0 <= steps <= len(plan):
        raise UsageError(f"--steps is {steps}, but the plan has {counted(len(plan), 'step')}")
    return plan[:steps]


def _as_object(sketch: Sketch, steps: int, view: View, rules: list[str]) -> dict[str, object]:
    roles = [name for name, defined in sketch.definitions.items() if isinstance(defined, Role)]
    return {
        "sketch": sketch.name,
        "steps": steps,
        "features": json_values(view.values),
        "concepts": {
            name: [member for (member,) in members]
            for name, members in view.members.items()
            if name not in roles
        },
        "roles": {name: view.members[name] for name in roles},
        "applicable_rules": rules,
    }


def _paragraphs(sketch: Sketch, steps: int, view: View, rules: list[str]) -> Iterator[str]:
    place = f"after {counted(steps, 'step')}" if steps else "in the initial state"
    yield f"Sketch {sketch.name}, {place}."
    if view.values:
        rows = [(name, format_value(value)) for name, value in view.values.items()]
        yield format_table([("feature", "value"), *rows], numeric=[1])
    for name, members in view.members.items():
        is_role = isinstance(sketch.definitions[name], Role)
        kind, noun = ("role", "pair") if is_role else ("concept", "object")
        words = [listed(member) if is_role else member[0] for member in members]
        yield "\n".join([f"{kind} {name}: {counted(len(members), noun)}", *_wrapped(words)])
    yield f"Rules that apply: {', '.join(rules) or 'none'}."


def _wrapped(words: Sequence[str]) -> Iterator[str]:
    """Indented lines. Unlike `textwrap`, this never breaks inside a pair."""
    room, line = shutil.get_terminal_size().columns, " "
    for word in words:
        if len(line) + 1 + len(word) > room and line.strip():
            yield line
            line = " "
        line += f" {word}"
    if words:
        yield line
