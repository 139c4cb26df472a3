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
    "delivery": 1,
    "ferry": 1,
    "gripper": 1,
    "logistics": 1,
    "miconic": 1,
    "rovers": 2,
    "satellite": 1,
    "spanner": 1,
    "transport": 1,
    "visitall": 1,
}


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
    if WIDTHS[name] > 1:
        assert_solves(name, task, width=1)
