"""A check's report in words."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Iterator

from siwr._base.text import counted, joined
from siwr._check.report import CheckReport, TaskReport, is_too_entangled
from siwr._check.witness import Failure, Leg, Witness, entries_of
from siwr._engine.status import Status, format_status
from siwr._engine.values import format_values

_FAILED = {
    "termination": "it does not terminate",
    "goal_separation": "its features do not separate the goals",
    "width": "a subproblem is too wide",
    "dead_end": "it can walk into a dead end",
    "cycle": "it can go round in a cycle",
    "unsolvable": "a task has no plan",
}
_MOST_NAMED = 5
_MARKS = {"dead_end": "the goal is lost here", "cycle": "the cycle starts here"}


def describe(report: CheckReport, chain: bool = False) -> str:
    """With `chain`, each task's widest subproblem comes with an admissible chain."""
    own = {failure.kind: failure for failure in report.failures}
    paragraphs: list[Iterable[str]] = []
    if report.terminating is None:
        paragraphs.append([f"Termination is undecided: {_obstacle(report)}."])
    else:
        paragraphs.append([report.proof or own["termination"].reason])
    if report.notes:
        paragraphs.append(report.notes)
    unbegun = [task for task in report.tasks if task.limit and not task.states]
    paragraphs += [
        task_lines(task, chain) for task in report.tasks if task.states or not task.limit
    ]
    if unbegun:
        paragraphs.append([_left_out(unbegun)])
    if report.separates_goals:
        paragraphs.append(["The features separate the goal states from the others that were met."])
    elif "goal_separation" in own:
        paragraphs.append(failure_lines(own["goal_separation"]))
    paragraphs.append([_verdict(report)])
    return "\n\n".join("\n".join(lines) for lines in paragraphs)


def _left_out(tasks: list[TaskReport]) -> str:
    names = [task.name for task in tasks[:_MOST_NAMED]]
    names += [f"{len(tasks) - _MOST_NAMED:,} more"] * (len(tasks) > _MOST_NAMED)
    cause = format_status(tasks[0].limit).capitalize()
    return f"{cause}, which left {counted(len(tasks), 'task')} undecided: {joined(names)}."


def _verdict(report: CheckReport) -> str:
    name = report.sketch
    if report.failures:
        kinds = dict.fromkeys(failure.kind for failure in report.failures)
        rest = f" The rest is undecided: {_obstacle(report)}." if report.limit else ""
        return f"The check of {name} fails: {'; '.join(_FAILED[kind] for kind in kinds)}.{rest}"
    if report.limit:
        advice = (
            "Try smaller tasks, sampled runs, or a higher limit."
            if report.tasks
            else "Try a higher limit."
        )
        advice = "Try fewer features in those rules." if is_too_entangled(report) else advice
        advice *= report.limit is not Status.INTERRUPTED
        return f"The check of {name} is undecided: {_obstacle(report)}. {advice}".strip()
    if not report.tasks:
        return f"The check of {name} holds. Give it tasks to check its width and dead ends too."
    bound = "" if report.bound is None else f", within the bound of {report.bound}"
    tasks = counted(len(report.tasks), "task")
    stated, width = report.stated_width, report.width
    is_exceeded = stated is not None and width is not None and width > stated
    if report.samples:
        runs = counted(report.samples * len(report.tasks), "sampled run")
        claim = f", though the sketch states width {stated}" * is_exceeded
        return (
            f"The check of {name} found no failure in {runs} on {tasks}, which needed "
            f"IW({width}){claim}. That is no proof."
        )
    if is_exceeded:
        return (
            f"The check of {name} finds width {width} on {tasks}{bound}, but the sketch states "
            f"width {stated}. The rest holds."
        )
    return f"The check of {name} holds: width {width} on {tasks}{bound}."


def _obstacle(report: CheckReport) -> str:
    return (
        "the sketch is too large for Sieve"
        if is_too_entangled(report)
        else format_status(report.limit)
    )


def task_lines(task: TaskReport, chain: bool = False) -> Iterator[str]:
    yield f"Task {task.name}: {_headline(task)}."
    lines = [*task.notes]
    widths = Counter(e.width for e in entries_of(task.subproblems) if e.width is not None)
    if widths:
        tally = (f"{widths[width]:,} of width {width}" for width in sorted(widths))
        lines.append(f"Subproblems: {', '.join(tally)}.")
    if task.width is not None and not task.failures and task.subproblems:
        lines.append("No dead ends and no cycles.")
    for failure in task.failures:
        lines += failure_lines(failure)
    is_told = any(failure.kind == "width" for failure in task.failures)
    if task.widest and not is_told and (chain or (task.width and not task.failures)):
        lines.append(f"The widest subproblem has width {task.widest.width}.")
        lines += _indented(_witness_lines(task.widest, onward=True))
    if task.near_miss:
        lines += str(task.near_miss).split("\n")
    if chain and task.widest and task.widest.width != math.inf:
        lines += _indented(_chain_lines(task.widest))
    yield from _indented(lines)


def _headline(task: TaskReport) -> str:
    size = f"{counted(len(task.subproblems), 'subproblem')} and {counted(task.states, 'state')}"
    if task.limit:
        progress = f"after {counted(task.states, 'state')}" if task.states else "before it began"
        return f"undecided, {format_status(task.limit)} {progress}"
    if task.samples:
        outcome = "the last of which failed" if task.failures else f"solved by IW({task.width})"
        return f"{counted(task.samples, 'sampled run')}, {outcome}"
    if not task.subproblems:
        return "the initial state is a goal, so there is no subproblem and the width is 0"
    return f"{'no width' if task.width is None else f'width {task.width}'}, over {size}"


def failure_lines(failure: Failure) -> Iterator[str]:
    yield failure.reason
    if failure.kind == "goal_separation":
        for role, witness in zip(("A goal", "No goal"), failure.witnesses, strict=True):
            lines = [f"{role}, in {witness.task}:", *_indented(_state_lines(witness, None))]
            yield from _indented(lines)
    elif failure.kind not in ("termination", "unsolvable"):
        mark = None if failure.step is None else (failure.step, _MARKS[failure.kind])
        onward = failure.kind == "width"
        yield from _indented(_witness_lines(failure.witnesses[0], onward, mark))


def _witness_lines(
    witness: Witness, onward: bool, mark: tuple[int, str] | None = None
) -> Iterator[str]:
    yield from _state_lines(witness, mark)
    yield f"Rules that apply there: {', '.join(witness.rules) or 'none'}"
    if onward and witness.subgoal:
        yield "A closest subgoal:" if witness.subgoal.rule else "The closest subgoal is the goal:"
        yield from _indented(_way_lines([witness.subgoal], len(witness.actions), None))


def _state_lines(witness: Witness, mark: tuple[int, str] | None) -> Iterator[str]:
    yield "From the initial state:" if witness.legs else "In the initial state."
    yield from _indented(_way_lines(witness.legs, 0, mark))
    if witness.values:
        yield f"Feature values there: {format_values(witness.values)}"


def _way_lines(legs: Iterable[Leg], done: int, mark: tuple[int, str] | None) -> Iterator[str]:
    """Numbered actions. The last of each leg names the rule that the leg satisfies."""
    for leg in legs:
        for place, action in enumerate(leg.actions, 1):
            line = f"{done + 1}. {action}"
            if place == len(leg.actions) and leg.rule:
                line += f"  [rule {leg.rule}]"
            yield f"{line}  <- {mark[1]}" if mark and mark[0] == done else line
            done += 1


def _chain_lines(witness: Witness) -> Iterator[str]:
    if not witness.chain:
        yield "One action reaches a subgoal, so it needs no chain."
        return
    yield "An admissible chain, after any t0 that holds there:"
    for number, literals in enumerate(witness.chain, 1):
        yield f"  t{number}: {' '.join(literals)}"


def _indented(lines: Iterable[str]) -> list[str]:
    return [f"  {line}" for line in lines]
