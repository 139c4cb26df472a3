"""`siwr.check` as its callers see it."""

import json
import math
import pickle
from dataclasses import FrozenInstanceError

import pytest

import siwr
from siwr._check import task as task_module
from siwr._engine.limits import LimitReached, Limits
from siwr.features import numerical
from support import domains
from support.width_properties import load

LAMPS = """(define (domain lamps) (:predicates (on ?l) (off ?l) (works ?l) (fuse))
  (:action light :parameters (?l) :precondition (and (off ?l) (works ?l) (fuse))
    :effect (and (on ?l) (not (off ?l))))
  (:action dim :parameters (?l) :precondition (on ?l) :effect (and (off ?l) (not (on ?l))))
  (:action blow :parameters () :precondition (fuse) :effect (not (fuse))))"""
LIT = "feature lit = count(on[0])\n"


def lamps(count=2, goal=None, init="(fuse)"):
    names = [f"l{index}" for index in range(count)]
    init += "".join(f"(off {name}) (works {name})" for name in names)
    goal = "".join(f"(on {name})" for name in names) if goal is None else goal
    return siwr.load_task(
        LAMPS,
        f"(define (problem row) (:domain lamps) (:objects spare {' '.join(names)})"
        f" (:init {init}) (:goal (and {goal})))",
    )


def kinds(report):
    return [failure.kind for failure in report.failures]


class Corridor:
    """Cells from 0 to 4, the goal. A slide from cell 1 ends in a pit of two cells."""

    def initial_state(self):
        return 0

    def successors(self, cell):
        moves = {0: [1], 1: [2, 10], 2: [3], 3: [4], 10: [11]}.get(cell, [])
        return [(("go", target), target) for target in moves]

    def atoms(self, cell):
        return [("at", cell)]

    def is_goal(self, cell):
        return cell == 4


def test_a_sketch_alone_is_checked_for_termination():
    report = siwr.check("grid")
    assert (bool(report), report.terminating, report.width, report.tasks) == (True, True, None, ())
    assert repr(report) == "<CheckReport grid: holds>"
    report = siwr.check(LIT + "rule up: -> inc lit\n")
    assert (bool(report), report.terminating, kinds(report)) == (False, False, ["termination"])


def test_every_closest_subgoal_is_followed():
    report = siwr.check("goal-count", lamps(3), width=0)
    subproblems = report.tasks[0].subproblems
    assert report.holds
    assert [len(each.actions) for each in subproblems] == [0, 1, 1, 1, 2, 2, 2]
    assert subproblems[-2:] == [subproblems[5], subproblems[6]]


def test_a_report_is_frozen_and_travels():
    report = siwr.check("grid", load("grid", domains.EXAMPLES / "grid/problem.pddl"), width=1)
    assert pickle.loads(pickle.dumps(report)) == report
    assert json.loads(json.dumps(report.to_dict(), allow_nan=False)) == report.to_dict()
    with pytest.raises(FrozenInstanceError):
        report.terminating = False


def test_a_cycle_is_shown_from_where_it_starts():
    report = siwr.check(LIT + "rule up: -> inc lit\nrule down: -> dec lit\n", lamps())
    cycle = report.tasks[0].failures[0]
    assert (cycle.kind, cycle.step) == ("cycle", 0)
    assert cycle.witnesses[0].actions == ["(light l0)", "(dim l0)"]
    assert "1. (light l0)  [rule up]  <- the cycle starts here" in str(report)


def test_a_simulators_dead_end_names_the_fatal_action():
    depth = numerical(lambda cell: 20 - cell)
    report = siwr.check(siwr.Sketch({"depth": depth}, ["-> dec depth"]), Corridor())
    failure = report.failures[0]
    assert (failure.kind, failure.step) == ("dead_end", 1)
    assert failure.witnesses[0].actions == [("go", 1), ("go", 10), ("go", 11)]
    assert pickle.loads(pickle.dumps(report)) == report


def test_goals_are_separated_across_tasks():
    sketch = LIT + "rule first: lit = 0 -> lit > 0\n"
    dark = lamps(1, goal="(off l0) (off spare)", init="(on spare)")
    assert siwr.check(sketch, lamps(1)).separates_goals
    assert siwr.check(sketch, dark).separates_goals
    report = siwr.check(sketch, iter([lamps(1), dark]))
    assert (report.separates_goals, kinds(report)) == (False, ["goal_separation"])
    assert {witness.task for witness in report.failures[0].witnesses} == {"row #1", "row #2"}


@pytest.mark.parametrize("sketch", ["none", "goal-count"])
@pytest.mark.parametrize("goal", ["(on l0) (on spare)", "(on l0) (off l0)"])
def test_a_task_without_a_plan_is_not_blamed_on_a_step(sketch, goal):
    report = siwr.check(sketch, lamps(goal=goal))
    assert (kinds(report), report.width) == (["unsolvable"], None)
    assert "The task has no plan" in str(report)


def test_a_task_that_starts_in_a_goal_has_width_0():
    report = siwr.check("goal-count", lamps(goal="(fuse)"), width=0)
    assert (report.holds, report.width) == (True, 0)
    assert "the initial state is a goal" in str(report)


def test_without_rules_the_width_is_the_tasks():
    report = siwr.check("none", lamps(3))
    assert (report.holds, report.width, report.separates_goals) == (True, 3, None)


def test_progress_that_no_tuple_shows_has_no_width():
    sketch = LIT + "feature fuse = holds(fuse)\nrule burn_out: fuse -> not fuse, inc lit\n"
    report = siwr.check(sketch, lamps(3))
    assert ("width" in kinds(report), report.width) == (True, math.inf)
    assert report.to_dict()["width"] == "inf"


@pytest.mark.parametrize(
    ("limits", "limit"),
    [
        ({"time_limit": 0}, "out_of_time"),
        ({"time_limit": 0.2}, "out_of_time"),
        ({"memory_limit": 10}, "out_of_memory"),
    ],
)
def test_a_task_too_large_is_undecided(limits, limit):
    report = siwr.check("goal-count", [lamps(), lamps(40)], width=1, **limits)
    assert (report.holds, report.failures, report.limit) == (False, (), limit)
    assert (report.width, report.separates_goals) == (None, None)
    assert report.to_dict()["status"] == "undecided"
    assert "undecided" in str(report)


def test_a_failure_before_the_limit_counts():
    sketch = "feature fuse = holds(fuse)\nfeature left = goal_count()\n"
    sketch += "rule blow: fuse -> not fuse\nrule light: -> dec left\n"
    report = siwr.check(sketch, lamps(40), memory_limit=20)
    assert (kinds(report), report.limit) == (["dead_end"], "out_of_memory")
    assert report.failures[0].witnesses[0].actions == ["(blow)"]


@pytest.mark.parametrize("checks", range(2, 12))
def test_a_limit_after_the_exploration_leaves_the_task_undecided(checks, monkeypatch):
    allowed = iter(range(checks))

    def check(limits):
        if next(allowed, None) is None:
            raise LimitReached(siwr.Status.OUT_OF_TIME)

    monkeypatch.setattr(task_module, "_PORTION", 10)
    monkeypatch.setattr(Limits, "check", check)
    report = siwr.check("goal-count", lamps(4))
    assert (report.holds, report.width, report.limit) == (False, None, "out_of_time")
    assert "undecided" in str(report)


def test_a_limit_while_a_task_is_lowered_leaves_it_undecided(monkeypatch):
    monkeypatch.setattr(Limits, "check", lambda limits: None)
    report = siwr.check("none", lamps(11_000), time_limit=0)
    assert (report.terminating, report.limit, report.tasks[0].states) == (True, "out_of_time", 0)


def test_a_limit_stops_the_check_of_termination():
    bits = [f"b{index}" for index in range(20)]
    lines = [f"feature {bit} = holds({bit})" for bit in bits]
    for place in range(len(bits) + 1):
        low, carry = bits[:place], bits[place : place + 1]
        conditions = ", ".join([*low, *(f"not {bit}" for bit in carry)])
        effects = ", ".join([*carry, *(f"not {bit}" for bit in low)])
        lines.append(f"rule r{place}: {conditions} -> {effects}")
    report = siwr.check("\n".join(lines), time_limit=0.2)
    assert (report.holds, report.terminating, report.limit) == (False, None, "out_of_time")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"tasks": "problem.pddl"}, "load_task"),
        ({"tasks": [None]}, "load_task"),
        ({"width": 1}, "none was given"),
        ({"tasks": Corridor(), "width": -1}, "whole number"),
        ({"time_limit": "soon"}, "time limit"),
        ({"memory_limit": -1}, "memory limit"),
    ],
)
def test_a_bad_argument_is_refused(arguments, message):
    with pytest.raises(siwr.UsageError, match=message):
        siwr.check("none", **arguments)
