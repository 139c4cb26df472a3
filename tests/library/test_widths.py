"""The library's own sketches hold within their stated widths, on examples and generated tasks."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import siwr
from support import domains
from support.budget import examples
from support.width_properties import assert_solves, assert_theorem, load

WIDTHS = {
    "blocksworld": 1,
    "blocksworld-armless": 0,
    "data-network": 2,
    "delivery": 1,
    "depots": 1,
    "elevators": 1,
    "ferry": 1,
    "ged": 1,
    "gripper": 1,
    "gripper-robots": 1,
    "hiking": 0,
    "logistics": 1,
    "logistics-adl": 1,
    "miconic": 1,
    "miconic-adl": 1,
    "openstacks": 1,
    "parking": 1,
    "rovers": 2,
    "satellite": 1,
    "scanalyzer": 0,
    "spanner": 1,
    "storage": 2,
    "transport": 1,
    "visitall": 1,
    "woodworking": 0,
    "zenotravel": 1,
}
#: IW(1) finds a subgoal of these, though not always a closest one.
NARROW_IN_PRACTICE = {"rovers", "storage"}


@pytest.mark.parametrize("name", WIDTHS)
def test_the_example(name):
    assert siwr.load_sketch(name).width == WIDTHS[name]
    assert_theorem(name, load(name, domains.EXAMPLES / name / "problem.pddl"), WIDTHS[name])


@pytest.mark.parametrize("name", WIDTHS)
@examples(30)
@given(data=st.data())
def test_generated_tasks(name, data):
    task = load(name, data.draw(domains.tasks(name)))
    assert_theorem(name, task, WIDTHS[name])
    if name in NARROW_IN_PRACTICE:
        assert_solves(name, task, width=1)


@pytest.mark.parametrize("name", ["barman", "childsnack"])
@examples(30)
@given(data=st.data())
def test_the_variant_that_is_picked(name, data):
    assert_theorem(domains.PREFERRED[name], load(name, data.draw(domains.tasks(name))), width=1)


@examples(30)
@given(domains.tasks("barman", full_shots=True))
def test_barman_with_shots_that_start_full(problem):
    assert_solves("barman-stepwise", load("barman", problem), width=2)
