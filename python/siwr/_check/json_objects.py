"""A check's report as JSON."""

from __future__ import annotations

from typing import Any

from siwr._check.report import CheckReport, TaskReport, status_of
from siwr._check.witness import Entry, Failure, Leg, Witness, entries_of
from siwr._engine.values import json_number, json_values


def report_object(report: CheckReport) -> dict[str, Any]:
    entries: dict[str, Any] = {
        "status": status_of(report),
        "sketch": report.sketch,
        "holds": report.holds,
        "terminating": report.terminating,
        "proof": report.proof,
        "limit": report.limit and report.limit.value,
        "failures": [*map(_failure, report.failures)],
    }
    if report.notes:
        entries["notes"] = [*report.notes]
    if report.tasks:
        entries |= {
            "width": json_number(report.width),
            "bound": report.bound,
            "stated_width": report.stated_width,
            "samples": report.samples,
            "separates_goals": report.separates_goals,
            "tasks": [*map(_task, report.tasks)],
        }
    return entries


def _task(task: TaskReport) -> dict[str, Any]:
    """An undecided task may have any number of subproblems, so they are not listed."""
    return {
        "name": task.name,
        "width": json_number(task.width),
        "limit": task.limit and task.limit.value,
        "states": task.states,
        "notes": [*task.notes],
        "failures": [*map(_failure, task.failures)],
        "near_miss": task.near_miss and task.near_miss.to_dict(),
        "widest": task.widest and _witness(task.widest),
        "subproblems": None if task.limit else [*map(_subproblem, entries_of(task.subproblems))],
    }


def _subproblem(entry: Entry) -> dict[str, Any]:
    return {"parent": entry.parent, **_leg(entry.leg), "width": json_number(entry.width)}


def _failure(failure: Failure) -> dict[str, Any]:
    return vars(failure) | {"witnesses": [*map(_witness, failure.witnesses)]}


def _witness(witness: Witness) -> dict[str, Any]:
    return {
        "task": witness.task,
        "actions": witness.actions,
        "legs": [*map(_leg, witness.legs)],
        "values": json_values(witness.values),
        "rules": [*witness.rules],
        "width": json_number(witness.width),
        "subgoal": witness.subgoal and _leg(witness.subgoal),
        "chain": [[*literals] for literals in witness.chain],
    }


def _leg(leg: Leg) -> dict[str, Any]:
    return {"rule": leg.rule, "actions": [*leg.actions], "values": json_values(leg.values)}
