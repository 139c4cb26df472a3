"""The library's own sketches hold within their stated widths, on examples and generated tasks."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import siwr
from support import domains
from support.budget import examples
from support.width_properties import assert_theorem, load

NAMES = [
    "blocksworld",
    "delivery",
    "ferry",
    "gripper",
    "logistics",
    "miconic",
    "rovers",
    "satellite",
    "spanner",
    "transport",
    "visitall",
]


@pytest.mark.parametrize("name", NAMES)
def test_the_example(name):
    assert siwr.load_sketch(name).width == 1
    assert_theorem(name, load(name, domains.EXAMPLES / name / "problem.pddl"), width=1)


@pytest.mark.parametrize("name", NAMES)
@examples(30)
@given(data=st.data())
def test_generated_tasks(name, data):
    assert_theorem(name, load(name, data.draw(domains.tasks(name))), width=1)
