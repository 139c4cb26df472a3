"""Plain ways of writing a task that are easy to be slow on, or to blame on the wrong thing."""

from random import Random

import pytest

import siwr
from benches.learning import own
from engine.hand_tasks import each, maze_of_flags, texts
from siwr._engine.job import Bounds, Job
from siwr._engine.limits import Limits
from support.cases import CASES, case_files, case_task
from support.docs import ROOT
from support.domains import EXAMPLES
from support.processes import PATIENCE

#: About a second. It stands in for a time, since work is the same on every machine.
A_SECOND = 40_000_000


def work(task, sketch=None):
    """That of SIW_R, or without a sketch of best-first search. It must find a plan."""
    job = Job(task, siwr.load_sketch(sketch or "none"), Limits(PATIENCE, 2048))
    answer, effort = job.siw_r(Bounds(0, 2)) if sketch else job.race(None, None, 1)
    assert answer.get("outcome", answer)["status"] == "solved"
    return effort["work"]


def plan(task, *sketch, **options):
    result = siwr.solve(task, *sketch, time_limit=PATIENCE, **options)
    assert siwr.validate(task, result.plan).cost == result.cost
    return result.plan


def test_a_cause_is_traced_through_only_some_of_the_many_ways():
    result = siwr.solve(siwr.load_task(*maze_of_flags(60)), time_limit=PATIENCE)
    assert result.statistics.total_seconds < PATIENCE
    assert "The goal (at0) can never hold" in result.reason


def test_a_cause_needs_no_facts_that_the_goal_cannot_depend_on():
    result = siwr.solve(case_task("causes-many-facts"), search="best-first", memory_limit=120)
    assert "(key) is not in the initial state" in result.reason


def test_a_stalled_sketch_outlives_the_searches_that_run_out_of_memory():
    sketch = CASES / "stall-then-oom/walk.sketch"
    assert len(plan(case_task("stall-then-oom"), sketch, search="auto", memory_limit=80)) == 24


def test_a_universal_effect_too_wide_to_ground_holds_up_no_plan():
    task = case_task("shorten-unbounded")
    assert siwr.solve(task, shorten=True, memory_limit=1000).plan == ["(finish)"]
    assert work(task) < 2 * A_SECOND


def test_costs_are_exact_past_the_precision_of_a_float():
    task, sketch = case_task("shorten-huge-cost"), CASES / "shorten-huge-cost/half.sketch"
    result = siwr.solve(task, sketch, shorten=True)
    assert (result.cost, result.plan[-1]) == (10**16, "(b)")
    assert siwr.validate(task, [*result.plan[:10], "(dear n10)"]).cost == 10**16 + 1


def test_a_sketch_that_reads_a_predicate_wrongly_is_not_picked():
    assert len(plan(case_task("fit-arity"))) == 4


@pytest.mark.parametrize("feature", ["count({nobody})", "goal_count() + 1", "count(made[0])"])
def test_a_faulty_sketch_of_ones_own_is_passed_over(feature, tmp_path, monkeypatch):
    (tmp_path / "stacks.sketch").write_text(f"feature n = {feature}\nrule: -> dec n\n")
    monkeypatch.setenv("SIWR_SKETCHES", str(tmp_path))
    with pytest.warns(siwr.InputWarning, match="passing over"):
        assert len(plan(case_task("fit-arity"))) == 4


def test_a_picked_sketch_is_dropped_where_no_rule_applies():
    problem = f"""(define (problem p) (:domain ferry)
        (:objects {each("c{0}", 300)} - car {each("l{0}", 30)} - location)
        (:init (empty-ferry) (at-ferry l0) {" ".join(f"(at c{n} l{n % 30})" for n in range(300))})
        (:goal (and (empty-ferry) (forall (?c - car) (not (at ?c l5))))))"""
    result = siwr.solve(siwr.load_task(EXAMPLES / "ferry/domain.pddl", problem))
    assert result
    assert "gave up" in result.notes[0]
    assert "Rules that apply there: none" in result.notes[0]


@pytest.mark.parametrize("max_width", [1, 6])
def test_a_task_without_a_plan_is_not_blamed_on_a_named_sketch(max_width):
    task = texts(
        "(on ?s) (has ?k - key) (done)",
        """(:action press :parameters (?s) :effect (on ?s))
        (:action take :parameters (?k - key) :effect (has ?k))
        (:action open :parameters (?k - key) :precondition (has ?k) :effect (done))""",
        each("s{0}", 80),
        goal="(done)",
        types="key",
    )
    sketch = "feature open = holds(done)\nrule: not open -> open\n"
    result = siwr.solve(siwr.load_task(*task), sketch, max_width=max_width, time_limit=PATIENCE)
    assert (result.status, result.search) == ("unsolvable", "siw-r")
    assert "no object has the type 'key'" in result.reason


@pytest.mark.parametrize(("name", "steps"), [("distinct-parameters", 9), ("any-five", 30)])
def test_variables_that_must_all_differ_do_not_cost_every_ordering(name, steps):
    assert len(plan(case_task(name))) <= steps
    assert work(case_task(name)) < 2 * A_SECOND


@pytest.mark.parametrize("tie", ["", "(in ?a ?zone) (in ?b ?zone)"])
def test_moves_between_any_two_places_cost_in_step_with_the_places(tie):
    def generated(places):
        task = texts(
            "(at ?x) (in ?x ?zone) (shop ?x) (paid) (served)",
            f"""(:action go :parameters (?a ?b{" ?zone" * bool(tie)})
                :precondition (and (at ?a) {tie}) :effect (and (at ?b) (not (at ?a))))
            (:action pay :parameters (?x) :precondition (and (at ?x) (shop ?x)) :effect (paid))
            (:action serve :precondition (paid) :effect (served))""",
            each("p{0}", places),
            f"(at p0) (shop p{places - 1}) " + each("(in p{0} p0)", places),
            "(served)",
        )
        result = siwr.solve(siwr.load_task(*task), "goal-count")
        assert len(result.plan) == 3
        return result.statistics.generated

    assert generated(1000) < 12 * generated(100)


def test_a_long_chain_of_derived_predicates_costs_only_what_changes():
    rules = "(:derived (c0 ?x) (tagged ?x))" + each("(:derived (c{1} ?x) (c{0} ?x))", 400)
    task = texts(
        "(tagged ?x) (linked ?x ?y) (checked ?x)" + each("(c{0} ?x)", 401),
        f"""{rules} (:action tag :parameters (?x) :effect (tagged ?x))
        (:action link :parameters (?x ?y) :effect (linked ?x ?y))
        (:action check :parameters (?x) :precondition (c400 ?x) :effect (checked ?x))""",
        each("x{0}", 15),
        goal=each("(checked x{0})", 15),
    )
    assert work(siwr.load_task(*task), "goal-count") < A_SECOND / 10


def test_a_derived_predicate_costs_about_as_much_as_its_definition_in_place():
    derived = (ROOT / "benches/learning/domains/rollout.pddl").read_text()
    definition = "(forall (?d - service) (imply (depends-on ?s ?d) (signed-off ?d)))"
    unused = derived.replace("(deps-ready ?s)", definition)
    inlined = unused[: unused.index("(:derived")] + unused[unused.index("(:action") :]
    problem, sketch = (
        own.rollout(60, Random(0)).text("rollout"),
        ROOT / "benches/families/rollout.sketch",
    )
    works = [work(siwr.load_task(each, problem), sketch) for each in (derived, unused, inlined)]
    assert max(works) < 2 * min(works)


def test_what_was_spent_before_is_no_part_of_the_cost():
    assert siwr.validate(case_task("cost-carried-over"), ["(ride a c)"]).cost == 9


@pytest.mark.parametrize("constraints", ["(and)", "()", "", "(and (and) ())"])
def test_empty_constraints_say_nothing(constraints):
    domain, problem = (path.read_text() for path in case_files("empty-constraints"))
    domain = domain.replace("(:action ride", f"(:constraints {constraints}) (:action ride")
    assert plan(siwr.load_task(domain, problem.replace("(and))", f"{constraints})")))


def test_a_type_that_is_not_declared_has_no_objects():
    with pytest.warns(siwr.InputWarning, match="the type 'wheel' is not declared"):
        assert plan(case_task("undeclared-parameter-type")) == ["(wake ann)"]
    domain = case_files("undeclared-parameter-type")[0].read_text().replace("wheel", "sailr")
    with pytest.warns(siwr.InputWarning, match="did you mean 'sailor'"):
        siwr.load_domain(domain)


@pytest.mark.parametrize(
    ("name", "before", "after"),
    [
        ("ff-cost-line", "", ""),
        (
            "ff-cost-line",
            "ff: parsing domain file\ndomain 'TOUR' defined\n ... done.\n"
            "Cueing down from goal distance:    3 into depth [1]\n\n"
            "ff: found legal plan as follows\n\n",
            "\ntime spent:    0.00 seconds instantiating 3 easy, 0 hard action templates\n",
        ),
        ("lpg-steps", "", ""),
        ("lpg-steps", "; Version LPG-td-1.4\n; MetricValue 3.00\n\n", ""),
        (
            "lpg-steps",
            "Searching ('.' = every 50 search steps):\nSolution number: 1\n\nPlan computed:\n"
            "   Time: (ACTION) [action Duration; action Cost]\n",
            "\nMETRIC_VALUE = 3.00\nSolution number: 2\nActions:         3\n",
        ),
    ],
)
def test_plans_are_read_as_ff_and_lpg_print_them(name, before, after):
    text = before + (CASES / name / "plan.txt").read_text() + after
    assert siwr.validate(case_task(name), text).cost == 3
