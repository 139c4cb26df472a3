"""Looks at a sketch's features in a state or along a path."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from siwr._base.errors import InputError
from siwr._base.records import dataclass
from siwr._engine.job import Job
from siwr._engine.limits import Limits
from siwr._engine.values import Values
from siwr._library.choice import SketchSource, sketch_for
from siwr._model.simulator import Simulator
from siwr._model.task import Task
from siwr._validate.plans import PlanSource, read_plan


@dataclass(frozen=True)
class View:
    """A state as a sketch sees it."""

    atoms: frozenset[tuple[str, ...]]
    values: Values
    #: For each `let`: its objects as 1-tuples, or its pairs, in the task's order of objects.
    members: dict[str, list[tuple[str, ...]]]
    #: The applicable actions, if the walk had a choice left to make here.
    actions: list[str]


def walk(
    task: Task | Simulator[Any, Any], sketch: SketchSource, choices: Sequence[int] = ()
) -> list[View]:
    """The initial state, and the states after taking the applicable actions with these numbers.

    A number counts round. The walk ends early where no action is applicable.
    """
    job = Job(task, sketch_for(task, sketch), Limits(None, None), is_whole=True)
    definitions = job.sketch.definitions
    shown = [job.lowered_sketch.place(expression) for expression in definitions.values()]
    snapshots = job.walk(shown, choices)
    if snapshots is None:
        raise MemoryError("the sketch's concepts and roles do not fit in memory")
    return [
        View(
            frozenset(filter(None, map(job.model.fact, snapshot["atoms"]))),
            job.values(snapshot["values"]),
            {
                name: [tuple(map(job.model.object_name, member)) for member in members]
                for name, members in zip(definitions, snapshot["members"], strict=True)
            },
            job.actions(snapshot["actions"]),
        )
        for snapshot in snapshots
    ]


def view_after(
    task: Task, sketch: SketchSource, prefix: PlanSource = (), source: str | None = None
) -> View:
    """The state after some steps, which need not reach the goal. `source` names their file."""
    if steps := read_plan(prefix):
        from siwr._validate.validation import task_after  # the initial state needs no validator

        try:
            task = task_after(task, steps)
        except InputError as error:
            raise InputError(error.message, source) from None
    view = walk(task, sketch)[0]
    place = {name: number for number, name in enumerate(task.objects)}
    for members in view.members.values():
        members.sort(key=lambda member: [place[name] for name in member])
    return view
