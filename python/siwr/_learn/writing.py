"""Makes the file of a learned sketch."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from siwr._base.text import counted
from siwr._check.termination import check_termination
from siwr._learn.phrases import explanations
from siwr._library.fit.flatten import domain_schemas
from siwr._library.fit.lines import format_action
from siwr._model.task import Task
from siwr._sketch import Sketch
from siwr._sketch.formats.writer import write_with_comments


def sketch_file(
    sketch: Sketch, width: int | None, tasks: Sequence[Task], solved: Sequence[Task], untried: int
) -> str:
    """`solved` are those of the training `tasks` that it solves, with IW(`width`) at most."""
    # The form of a draft guarantees it, and the checker's proof is independent of that.
    assert check_termination(sketch).terminating
    domain = tasks[0].domain
    is_one_domain = all(task.domain.actions == domain.actions for task in tasks)
    actions = map(format_action, (is_one_domain and domain_schemas(domain)) or ())
    summary = f"Learned from {counted(len(tasks), 'task')} of the domain {domain.name}."
    whole = replace(
        sketch, name=f"{domain.name}-learned", summary=summary, width=width, actions=tuple(actions)
    )
    record = f"It solves {len(solved):,} of the {counted(len(tasks), 'training task')}"
    if solved:
        most = max(len(task.objects) for task in solved)
        record += f", the largest of them with {counted(most, 'object')}"
    record += f", and was not tried on {untried:,}" * bool(untried)
    record += f". In those runs IW({width}) found every subgoal" * bool(solved)
    sections = {
        "header": f"{record}. Its rules are proved to terminate. Nothing else is proved: "
        "on another task it may need a greater width, or run into a dead end.",
        "rules": "Each rule makes progress on one feature, and leaves alone those that the rules "
        "above it make progress on.",
        "actions": "The domain that this sketch is for, in any wording.",
    }
    return write_with_comments(whole, explanations(whole, domain), sections)
