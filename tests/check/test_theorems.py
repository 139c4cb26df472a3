"""The paper's seven width theorems, what they leave out, and the sketches that repair them."""

from pathlib import Path

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import siwr
from siwr._library.bundled import bundled_text, pick
from support import domains
from support.budget import examples
from support.width_properties import assert_theorem, load

COUNTEREXAMPLES = Path(__file__).parent / "counterexamples"

BOUNDS = {
    "barman": 2,
    "childsnack": 1,
    "driverlog": 1,
    "floortile": 2,
    "grid": 1,
    "schedule": 2,
    "tpp": 1,
}
#: What each theorem needs beyond its stated assumptions, as options of the domain's generator.
MISSING_ASSUMPTIONS = [
    ("barman", {"clean_shaker": True, "distinct_ingredients": True}),
    ("childsnack", {}),
    ("driverlog", {"max_packages": 1, "trucks_anywhere": False}),
    ("floortile", {"min_columns": 2}),
    ("grid", dict.fromkeys(["one_goal", "one_lock_shape", "spare_openers", "needed_locks"], True)),
    ("schedule", {"dip_every_colour": True}),
    ("tpp", {"max_trucks": 1, "want_all_goods": True}),
]
REPAIRS = {
    "barman": "barman-tidy",
    "driverlog": "driverlog-stepwise",
    "floortile": "floortile-stepwise",
    "grid": "grid-stepwise",
    "schedule": "schedule-spray",
    "tpp": "tpp-fleet",
}
#: Each task that meets a theorem's stated assumptions, with how it fails and its width.
FAILURES = {
    "barman-borrowed-gin": ("width", 3),
    "barman-dirty-shaker": ("width", 3),
    "driverlog-second-package": ("width", 2),
    "driverlog-stranded-driver": ("width", 2),
    "floortile-one-column": ("width", 3),
    "grid-nearer-lock": ("width", 2),
    "grid-nearer-target": ("width", 2),
    "grid-needless-lock": ("width", 2),
    "grid-opener-at-home": ("width", 2),
    "grid-shared-target": ("width", 2),
    "schedule-one-hole": ("dead_end", 0),
    "tpp-two-trucks": ("width", 2),
    "tpp-unwanted-goods": ("goal_separation", 1),
}
UNREPAIRED = {"driverlog-stranded-driver"}


def counterexample(name):
    domain = name.partition("-")[0]
    return domain, load(domain, COUNTEREXAMPLES / f"{name}.pddl")


def example(domain):
    return load(domain, domains.EXAMPLES / domain / "problem.pddl")


@pytest.mark.parametrize("name", [*BOUNDS, *REPAIRS.values()])
def test_the_sketch_terminates_by_elimination(name):
    report = siwr.check(name)
    assert report.terminating
    assert "Sieve" not in report.proof


@pytest.mark.parametrize(("domain", "options"), MISSING_ASSUMPTIONS)
@examples(50)
@given(data=st.data())
def test_the_theorem_holds_with_its_missing_assumptions(domain, options, data):
    problem = data.draw(domains.tasks(domain, **options))
    assert_theorem(domain, load(domain, problem), BOUNDS[domain])


@pytest.mark.parametrize("domain", REPAIRS)
@examples(50)
@given(data=st.data())
def test_the_repaired_sketch_does_without_them(domain, data):
    problem = data.draw(domains.tasks(domain))
    assert_theorem(REPAIRS[domain], load(domain, problem), BOUNDS[domain])


@pytest.mark.parametrize("name", sorted(file.stem for file in COUNTEREXAMPLES.iterdir()))
def test_the_theorem_fails_as_stated(name):
    domain, task = counterexample(name)
    assert siwr.solve(task, "none")
    report = siwr.check(domain, task, width=BOUNDS[domain])
    assert ([failure.kind for failure in report.failures], report.width) == (
        [FAILURES[name][0]],
        FAILURES[name][1],
    )
    if name not in UNREPAIRED:
        assert_theorem(REPAIRS[domain], task, BOUNDS[domain])


@pytest.mark.parametrize("domain", REPAIRS)
def test_a_variant_is_picked_before_the_papers_sketch(domain):
    task = example(domain)
    assert pick(task.domain).name == domains.PREFERRED[domain]
    assert domain in pick(task.domain).prefer_over
    assert_theorem(REPAIRS[domain], task, BOUNDS[domain])


def test_the_three_cell_grid_has_width_1_once_the_targets_differ():
    _, task = counterexample("grid-shared-target")
    widest = siwr.check("grid", task).tasks[0].widest
    assert (widest.width, widest.actions, widest.rules) == (2, ["(pickup c1 iron)"], ("deliver",))
    text = (COUNTEREXAMPLES / "grid-shared-target.pddl").read_text()
    apart = text.replace("(at iron c3) (at brass c3)", "(at iron c3) (at brass c1)")
    assert assert_theorem("grid", load("grid", apart), 1).width == 1


def test_the_punch_is_blamed_for_the_dead_end_of_schedule():
    (failure,) = siwr.check("schedule", counterexample("schedule-one-hole")[1]).failures
    assert failure.witnesses[0].actions[failure.step] == "(do-punch part0 narrow front)"


def without(name, features, rules):
    """A bundled sketch less some features and rules."""
    sketch = siwr.load_sketch(name)
    kept = {feature: each for feature, each in sketch.features.items() if feature not in features}
    return siwr.Sketch(
        kept,
        [
            siwr.Rule(
                rule.name,
                [condition for condition in rule.conditions if condition[0] in kept],
                [effect for effect in rule.effects if effect[0] in kept],
            )
            for rule in sketch.rules
            if rule.name not in rules
        ],
    )


def first_failure(sketch, domain, **options):
    """The property must fail, on tasks on which the paper's sketch passes. Gives the report."""
    reports = []

    @settings(examples(750), phases=[Phase.generate], report_multiple_bugs=False, database=None)
    @given(domains.tasks(domain, **options))
    def holds(problem):
        report = siwr.check(sketch, load(domain, problem), width=BOUNDS[domain])
        reports.extend([] if report else [report])
        assert report

    with pytest.raises(AssertionError):
        holds()
    return reports[-1]


def test_driverlog_without_boarding_and_loading_is_caught_at_width_2():
    sketch = without("driverlog", ["boarded", "loaded"], ["board", "load"])
    report = first_failure(sketch, "driverlog", max_packages=1)
    assert ([failure.kind for failure in report.failures], report.width) == (["width"], 2)


def test_childsnack_that_serves_any_child_first_is_caught_at_a_dead_end():
    sketch = siwr.parse_sketch(bundled_text("childsnack").replace("allergic_left = 0, ", ""))
    assert "dead_end" in [failure.kind for failure in first_failure(sketch, "childsnack").failures]


def test_floortile_without_its_invariant_is_caught_at_a_dead_end():
    report = first_failure(without("floortile", ["solvable"], []), "floortile", min_columns=2)
    (failure,) = report.failures
    assert failure.kind == "dead_end"
    assert failure.witnesses[0].actions[failure.step].startswith("(paint-")
