"""A stuck search shows the path that came closest, and the state is easy to open."""

import shlex
from dataclasses import replace

import pytest

import siwr
from siwr._library.bundled import bundled_names
from support import domains
from support.cases import CASES, case_files, case_task
from support.width_properties import load

GARDEN = CASES / "forgotten-any/s.sketch"
ARRIVED = """(define (problem arrived) (:domain miconic)
    (:objects a b c - passenger low high - floor)
    (:init (above low high) (lift-at low) (boarded a) (origin b low) (origin c high)
           (destin a low) (destin b high) (destin c low))
    (:goal (and (served a) (served b) (served c))))"""
PAINTED_TOO_SOON = """(define (problem soon) (:domain schedule)
    (:objects axle - part flat - ashape red - colour)
    (:init (shape axle flat) (surface-condition axle rough) (painted axle red)
           (temperature axle cold) (has-paint immersion-painter red))
    (:goal (and (shape axle cylindrical) (painted axle red) (surface-condition axle polished))))"""
#: Tasks that need an `any`, for the domains whose example does not.
TELLING = {"miconic": ARRIVED, "schedule": PAINTED_TOO_SOON}


def frees(sketch):
    return [(rule, e) for rule in sketch.rules for e in rule.effects if e[1] is siwr.Change.ANY]


def test_a_forgotten_any_is_named_everywhere(siwr_command, tmp_path):
    result = siwr.solve(case_task("forgotten-any"), GARDEN, max_width=1)
    miss = result.near_miss
    assert (miss.rule, miss.failed, miss.edit, miss.solves) == (
        "water",
        ("full",),
        "any full",
        True,
    )
    assert "fails the rule 'water' only because full changed from true to false" in result.reason
    assert "max_width" not in result.reason
    command = ["solve", *case_files("forgotten-any"), "--sketch", GARDEN, "--max-width", 1]
    run = siwr_command(*command, "--json", "--report", tmp_path / "report.html")
    assert run.json["near_miss"]["edit"] == "any full"
    assert "any full" in (tmp_path / "report.html").read_text()
    for flags in ([], ["--samples", 2]):
        run = siwr_command("check", GARDEN, *case_files("forgotten-any"), "--width", 1, *flags)
        assert (run.code, "Try `any full`" in run.out) == (1, True)


def test_no_hunt_follows_a_plan(monkeypatch):
    monkeypatch.delattr("siwr._solve.explain.find_near_miss")
    assert siwr.solve(case_task("forgotten-any"), GARDEN).near_miss is None


def misses_without_each_any(name):
    """For each `any` that the example task needs: the edit that restores it, and the miss."""
    domain = name if name in domains.NAMES else name.partition("-")[0]
    sketch = siwr.load_sketch(name)
    task = load(domain, TELLING.get(domain, domains.EXAMPLES / domain / "problem.pddl"))
    width = max(1, siwr.solve(task, sketch).statistics.max_width)
    for rule, effect in frees(sketch):
        poorer = replace(rule, effects=[each for each in rule.effects if each != effect])
        edited = replace(sketch, rules=[poorer if r is rule else r for r in sketch.rules])
        result = siwr.solve(task, edited, max_width=width)
        if result.status == "stuck" and "dead end" not in result.reason:
            yield (rule.name, f"any {effect[0]}"), result.near_miss


def test_each_dropped_any_of_a_bundled_sketch_is_suggested():
    found = [(name, *each) for name in bundled_names() for each in misses_without_each_any(name)]
    assert len(found) > 80
    for name, (rule, edit), miss in found:
        assert miss.solves, (name, rule, edit)
        # The way to a key is also a way toward a place, so there an edit of that rule does as well.
        if (name, rule) != ("grid-tunnel", "reach_cargo"):
            assert (miss.rule, miss.edit) == (rule, edit), name


def test_the_printed_command_opens_the_stuck_state(siwr_command, tmp_path):
    flags = ["--sketch", GARDEN, "--max-width", 1, "--partial-plan", tmp_path / "so far.plan"]
    run = siwr_command("solve", *case_files("forgotten-any"), *flags)
    assert (tmp_path / "so far.plan").read_text() == "(walk lawn shed)\n(fill shed)\n"
    command = shlex.split(run.out.partition("To look at that state: siwr ")[2].splitlines()[0])
    assert siwr_command(*command, "--json").json["features"]["full"] is True


def test_python_evaluates_a_sketch_in_any_state():
    task = case_task("forgotten-any")
    result = siwr.solve(task, GARDEN, max_width=1)
    there = siwr.evaluate(task, GARDEN, result.actions)
    assert (there.values, there.applicable_rules) == ({"thirsty": 2, "full": True}, ["water"])
    assert siwr.evaluate(task, GARDEN).values["full"] is False
    with pytest.raises(siwr.InputError, match="fill shed"):
        siwr.evaluate(task, GARDEN, ["(fill shed)"])
