"""What `siwr.solve` reports, on tasks whose answers are known."""

import math
from pathlib import Path

import pytest

import siwr
from engine.hand_tasks import corridor, switches, texts, trap
from support.domains import PREFERRED

EXAMPLES = Path(__file__).parents[2] / "examples"
PAPER_DOMAINS = ["barman", "childsnack", "driverlog", "floortile", "grid", "schedule", "tpp"]
DISTANCE = "feature away = concept_distance(at[0], door[0,1], goal(at[0]))\n"
PACING = f"""sketch pacing
{DISTANCE}feature home = not empty(at[0] & {{r0}})
rule leave: home -> not home, dec away
rule return: not home -> home, inc away
"""


def solve(task_texts, sketch=None, **options):
    return siwr.solve(siwr.load_task(*task_texts), sketch, **options)


@pytest.mark.parametrize("name", PAPER_DOMAINS)
def test_an_example_is_solved_by_its_own_sketch(name):
    task = siwr.load_task(EXAMPLES / name / "domain.pddl", EXAMPLES / name / "problem.pddl")
    result = siwr.solve(task)
    picked = PREFERRED.get(name, name)
    assert (result.status, result.sketch.name, result.notes) == ("solved", picked, [])
    assert siwr.validate(task, result.plan).cost == result.cost
    assert siwr.solve(task, picked).plan == result.plan


def test_each_subproblem_has_its_rule_actions_and_values():
    result = solve(corridor(2), DISTANCE + "rule closer: away > 0 -> dec away")
    assert [(s.rule, s.width, s.actions, s.before, s.after) for s in result.subproblems] == [
        ("closer", 0, ["(go r0 r1)"], {"away": 2}, {"away": 1}),
        ("closer", 0, ["(go r1 r2)"], {"away": 1}, {"away": 0}),
    ]
    assert (result.plan, result.cost, result.reason) == (["(go r0 r1)", "(go r1 r2)"], 2, None)
    assert result.statistics.expanded == sum(each.expanded for each in result.subproblems) == 2


def test_a_goal_that_holds_gives_an_empty_plan_that_is_truthy():
    result = solve(corridor(goal="(at r0)"))
    assert result
    assert (result.plan, result.cost, result.statistics.max_width) == ([], 0, None)


def test_a_subgoal_is_at_least_one_action_away():
    result = solve(corridor(2), DISTANCE + "rule stay: -> not inc away")
    assert [len(each.actions) for each in result.subproblems] == [1, 1]


def test_a_cycle_names_its_rules():
    result = solve(corridor(), PACING)
    assert (result.status, result.plan, bool(result)) == ("cycle", None, False)
    assert "'pacing' cycles: following leave, then return" in result.reason
    assert "siwr check" in result.reason


def test_being_stuck_tells_the_place_the_values_the_rules_and_what_to_try():
    sketch = "feature lit = count(on[0])\nrule start: lit = 0 -> inc lit"
    result = solve(switches(6), sketch)
    assert (result.status, result.final_values) == ("stuck", {"lit": 1})
    assert result.reason.splitlines() == [
        "Stuck in subproblem 2, after 1 action: no subgoal was found within width 2.",
        "Feature values there: lit = 1.",
        "Rules that apply there: none.",
        "The goal can still be reached. "
        'Try adding a rule for these feature values, max_width=3, or search="auto".',
    ]


def test_a_dead_end_is_not_called_unsolvable():
    result = solve(trap(), "goal-count")
    assert (result.status, result.applicable_rules) == ("stuck", ["achieve"])
    assert "dead end" in result.reason
    assert solve(trap(), "none").plan == ["(prepare)", "(finish)"]


def test_a_task_too_large_to_search_is_not_called_unsolvable():
    result = solve(switches(60), "none", max_width=1)
    assert result.status == "stuck"
    assert "may still have a plan" in result.reason


@pytest.mark.parametrize(
    ("goal", "proof"),
    [
        ("(at cellar)", "every reachable state was searched"),
        ("(door r0 cellar)", "needs (door r0 cellar), which no action"),
        ("(not (door r0 r1))", "needs (not (door r0 r1)), which no action"),
        ("(at r1) (not (at r1))", "every reachable state was searched"),
        ("(or)", "every reachable state was searched"),
    ],
)
def test_unsolvable_comes_with_its_proof(goal, proof):
    result = solve(corridor(goal=goal), "goal-count")
    assert result.status == "unsolvable"
    assert proof in result.reason


def test_infinity_is_a_float_in_values_and_a_string_in_json():
    result = solve(corridor(goal="(at cellar)"), DISTANCE)
    assert result.final_values == {"away": math.inf}
    assert result.to_dict()["final_values"] == {"away": "inf"}


@pytest.mark.parametrize(
    ("sketch", "max_width", "status"),
    [
        ("none", None, "solved"),
        ("none", 3, "stuck"),
        ("none", 4, "solved"),
        ("feature n = count(on[0])\nrule: -> dec n", None, "stuck"),
        ("width 4\nfeature n = count(on[0])\nrule: -> dec n", None, "solved"),
        ("width 4\nfeature n = count(on[0])\nrule: -> dec n", 3, "stuck"),
    ],
)
def test_the_width_is_bounded_by_the_argument_or_else_by_the_sketch(sketch, max_width, status):
    assert solve(switches(5), sketch, max_width=max_width).status == status


def test_a_picked_sketch_gives_way_to_the_goal_counter_and_a_named_one_does_not(monkeypatch):
    pacing = siwr.load_sketch(PACING)
    monkeypatch.setattr("siwr._solve.pick", lambda *_: pacing)
    result, named, siw = (solve(corridor(), sketch) for sketch in (None, pacing, "goal-count"))
    assert (named.status, named.notes) == ("cycle", [])
    assert (result.plan, result.sketch.name) == (siw.plan, "goal-count")
    assert "'pacing' gave up" in result.notes[0]
    assert result.statistics.expanded == named.statistics.expanded + siw.statistics.expanded


def test_an_action_without_a_value_for_its_cost_is_not_applicable():
    domain = """(define (domain toll) (:predicates (at ?r)) (:functions (total-cost) (toll ?a ?b))
        (:action go :parameters (?a ?b) :precondition (at ?a)
         :effect (and (not (at ?a)) (at ?b) (increase (total-cost) (toll ?a ?b)))))"""
    problem = """(define (problem p) (:domain toll) (:objects a b c)
        (:init (at a) (= (toll a b) 2) (= (toll b c) 0.5)) (:goal (at c))
        (:metric minimize (total-cost)))"""
    result = solve((domain, problem))
    assert (result.plan, result.cost) == (["(go a b)", "(go b c)"], 2.5)


def test_a_false_atom_is_novel_where_a_condition_needs_it():
    actions = """(:action wait :effect (not (busy)))
        (:action work :precondition (not (busy)) :effect (done))"""
    result = solve(texts("(busy) (done)", actions, init="(busy)", goal="(done)"), max_width=1)
    assert result.plan == ["(wait)", "(work)"]


@pytest.mark.parametrize(
    "options",
    [
        *({"max_width": width} for width in (-1, 65, 1.5, True, "2")),
        *({"time_limit": limit} for limit in (-1, math.nan, "soon")),
        *({"memory_limit": limit} for limit in (-1, math.nan, True)),
        {"sketch": 3},
        {"sketch": "no-such-sketch"},
        {"sketch": "a\0b"},
        {"on_progress": "yes"},
    ],
    ids=repr,
)
def test_a_bad_argument_is_refused(options):
    with pytest.raises(siwr.UsageError):
        solve(corridor(), **options)


def test_what_is_not_a_task_is_refused():
    with pytest.raises(siwr.UsageError, match="load_task"):
        siwr.solve("problem.pddl")


def test_iw_deletes_an_atom_to_keep_an_effect_from_happening():
    task = siwr.load_task(
        """(define (domain trap) (:predicates (armed) (alive) (inside))
             (:action disarm :effect (not (armed)))
             (:action enter :effect (and (inside) (when (armed) (not (alive))))))""",
        "(define (problem p) (:init (armed) (alive)) (:goal (and (alive) (inside))))",
    )
    assert siwr.solve(task, "none").plan == ["(disarm)", "(enter)"]
