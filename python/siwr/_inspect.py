"""Looks at a sketch's features in a state or along a path, and at where a search ended."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from siwr import _core
from siwr._engine import Job
from siwr._errors import InputError
from siwr._limits import Limits
from siwr._plans import PlanSource, Step, read_plan
from siwr._result import Result, Status, Values
from siwr._sketch import Rule
from siwr._sketch_choice import SketchSource, sketch_for
from siwr._task import Task


@dataclass(frozen=True)
class View:
    """A state as a sketch sees it."""

    atoms: frozenset[tuple[str, ...]]
    values: Values
    #: For each `let`: its objects as 1-tuples, or its pairs, in the task's order of objects.
    members: dict[str, list[tuple[str, ...]]]
    #: The applicable actions, if the walk had a choice left to make here.
    actions: list[str]


def walk(task: Task, sketch: SketchSource, choices: Sequence[int] = ()) -> list[View]:
    """The initial state, and the states after taking the applicable actions with these numbers.

    A number counts round. The walk ends early where no action is applicable.
    """
    job = Job(task, sketch_for(task, sketch), Limits(None, None))
    definitions = job.sketch.definitions
    shown = [job.lowered_sketch.place(expression) for expression in definitions.values()]
    snapshots = _core.walk(job, shown, list(choices))
    if snapshots is None:
        raise MemoryError("the sketch's concepts and roles do not fit in memory")
    return [
        View(
            frozenset(filter(None, map(job.model.fact, snapshot["atoms"]))),
            job.values(snapshot["values"]),
            {
                name: [tuple(task.objects[number] for number in member) for member in members]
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
        task = replace(task, facts=_facts_after(task, steps, source))
    view = walk(task, sketch)[0]
    place = {name: number for number, name in enumerate(task.objects)}
    for members in view.members.values():
        members.sort(key=lambda member: [place[name] for name in member])
    return view


def _facts_after(
    task: Task, steps: Sequence[Step], source: str | None
) -> dict[str, list[tuple[str, ...]]]:
    from siwr._validate import state_after

    try:
        state = state_after(task, steps)
    except InputError as error:
        raise InputError(error.message, source) from None
    derived = {axiom.predicate for stratum in task.domain.strata for axiom in stratum}
    facts: dict[str, list[tuple[str, ...]]] = {}
    for predicate, *arguments in sorted(state):
        if predicate not in derived:
            facts.setdefault(predicate, []).append(tuple(arguments))
    return facts


def unmet_conditions(rule: Rule, values: Values) -> list[str]:
    """The features that keep a rule from applying."""
    return [name for name, wanted in rule.conditions if bool(values[name]) != wanted]


def unfinished_effort(result: Result) -> tuple[int, int] | None:
    """The nodes expanded and generated in the subproblem that was not solved, if there is one."""
    if result or result.status is Status.CYCLE:
        return None
    expanded, generated = result.statistics.expanded, result.statistics.generated
    expanded -= sum(each.expanded for each in result.subproblems)
    generated -= sum(each.generated for each in result.subproblems)
    # After a note, the totals also hold the nodes of the sketch that gave up.
    return (expanded, generated) if expanded and not result.notes else None
