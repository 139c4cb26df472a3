"""PDDL as people write it, and errors that point at their cause."""

import re

import pytest

import siwr
from support.cases import CASES, case_files, case_task


@pytest.mark.parametrize(
    ("name", "plan", "cost"),
    [
        ("object-only-in-problem", ["(f)"], 1),
        ("cost-named-otherwise", ["(f)"], 2),
        ("object-has-a-parent", ["(light a)"], 1),
    ],
)
def test_it_is_read_as_other_planners_do(name, plan, cost):
    result = siwr.solve(case_task(name))
    assert (result.plan, result.cost) == (plan, cost)


@pytest.mark.parametrize(
    ("name", "warning", "plan"),
    [
        ("dash-glued-to-object", "'b-' and 'lamp'", ["(fin)"]),
        ("undeclared-type-in-predicate", "the type 'room' is not declared", ["(light a)"]),
    ],
)
def test_a_likely_slip_gets_a_warning_each_time_that_it_is_read(name, warning, plan):
    for _ in range(2):
        with pytest.warns(siwr.InputWarning, match=warning):
            assert siwr.solve(case_task(name)).plan == plan


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("paren-blamed-wrongly", ":1: unbalanced parentheses: '(define"),
        ("bare-not-message", "'not' lacks its parenthesis"),
        ("no-predicates-section", "there is no ':predicates' section"),
    ],
)
def test_the_error_names_the_cause(name, words):
    with pytest.raises(siwr.InputError, match=re.escape(words)):
        case_task(name)


def test_an_object_that_the_problem_lacks_too_is_an_error():
    domain, _ = case_files("object-only-in-problem")
    name = siwr.load_domain(domain).name
    with pytest.raises(siwr.InputError, match="object"):
        siwr.load_task(domain, f"(define (problem p) (:domain {name}) (:init) (:goal (and)))")


def test_a_trailing_comma_in_dlplans_format():
    name = "dlplan-trailing-comma"
    assert siwr.solve(case_task(name), CASES / name / "s.txt").plan == ["(light a)"]


@pytest.mark.parametrize("keeps_both", [True, False])
def test_a_sketch_fits_a_domain_whose_flag_is_the_opposite(keeps_both):
    domain, problem = (path.read_text() for path in case_files("blocksworld-busy-flag"))
    if not keeps_both:
        domain = domain.replace("(idle))\n", "(not (busy)))\n").replace("(not (idle))", "")
        domain, problem = domain.replace("(idle)", ""), problem.replace("(idle)", "")
    result = siwr.solve(siwr.load_task(domain, problem))
    assert (result.sketch.name, result.search, result.notes) == ("blocksworld", "siw-r", [])
