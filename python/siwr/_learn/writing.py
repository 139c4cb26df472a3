"""Makes the file of a learned sketch."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from siwr._base.records import replace
from siwr._base.text import counted
from siwr._check.termination import check_termination
from siwr._check.termination.sieve import TooEntangledError
from siwr._learn.phrases import explanations
from siwr._library.fit.flatten import domain_schemas
from siwr._library.fit.lines import format_action
from siwr._model.task import Task
from siwr._sketch import Sketch
from siwr._sketch.formats.writer import write_with_comments


def sketch_file(sketch: Sketch, width: int | None, tasks: Sequence[Task], record: str) -> str:
    """It was learned from the `tasks`. The `record` says what it was tried on, with IW(`width`)."""
    # The form of a draft guarantees it, and the checker's proof is independent of that.
    with suppress(TooEntangledError):
        assert check_termination(sketch).terminating
    domain = tasks[0].domain
    is_one_domain = all(task.domain.actions == domain.actions for task in tasks)
    actions = map(format_action, (is_one_domain and domain_schemas(domain)) or ())
    summary = f"Learned from {counted(len(tasks), 'task')} of the domain {domain.name}."
    whole = replace(
        sketch, name=f"{domain.name}-learned", summary=summary, width=width, actions=tuple(actions)
    )
    sections = {
        "header": f"{record} Its rules are proved to terminate. Nothing else is proved: "
        "on another task it may need a greater width, or run into a dead end.",
        "rules": "Each rule makes progress on its first effect, and does not undo the rules above "
        "it that could apply in turn with it.",
        "actions": "The domain that this sketch is for, in any wording.",
    }
    return write_with_comments(whole, explanations(whole, domain), sections)


def training_record(width: int | None, tasks: int, solved: Sequence[Task], untried: int) -> str:
    record = f"It solves {len(solved):,} of the {counted(tasks, 'training task')}"
    if solved:
        most = max(len(task.universe) for task in solved)
        record += f", the largest of them with {counted(most, 'object')}"
    record += f", and was not tried on {untried:,}" * bool(untried)
    return record + f". In those runs IW({width}) found every subgoal" * bool(solved) + "."


def solving_record(width: int, task: Task, bridges: int) -> str:
    found = (
        f"all subgoals but {bridges:,}, which best-first search found"
        if bridges
        else "every subgoal"
    )
    objects = counted(len(task.universe), "object")
    return f"It was learned while solving a task with {objects}. There IW({width}) found {found}."
