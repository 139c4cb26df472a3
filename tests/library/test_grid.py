"""The Grid sketches for locks behind locks, which have to get by with IW(1) on any large grid."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import siwr
from support import domains
from support.budget import examples
from support.domains._parts import assignments, facts, grid, subsets, untyped_problem_text
from support.width_properties import assert_solves, assert_theorem, load

each_sketch = pytest.mark.parametrize("sketch", ["grid-reach", "grid-tunnel"])
KEYS = {"brass": "round", "iron": "square", "tin": "round"}


def problem(size, start, locks, key_cells, targets):
    cells, arcs = grid(*size)
    init = [
        ("at-robot", start),
        ("arm-empty",),
        *facts("conn", arcs),
        *facts("open", [cell for cell in cells if cell not in locks]),
        *facts("locked", locks),
        *facts("lock-shape", locks.items()),
        *facts("key-shape", KEYS.items()),
        *facts("at", key_cells),
    ]
    kinds = {"place": cells, "key": list(KEYS), "shape": ["round", "square"]}
    return untyped_problem_text("grid", kinds, init, facts("at", targets))


@st.composite
def problems_with_locks_anywhere(draw):
    size = draw(st.sampled_from([(3, 2), (5, 1)]))
    cells = grid(*size)[0]
    start = draw(st.sampled_from(cells))
    locked = draw(subsets([cell for cell in cells if cell != start]))
    locks = dict(draw(assignments(locked, ["round", "square"])))
    wanted = draw(subsets(list(KEYS), nonempty=True))
    return problem(
        size, start, locks, draw(assignments(KEYS, cells)), draw(assignments(wanted, cells))
    )


@each_sketch
@examples(60)
@given(text=domains.tasks("grid") | problems_with_locks_anywhere())
def test_iw1_solves_whatever_has_a_plan(sketch, text):
    task = load("grid", text)
    if siwr.solve(task, "none"):
        assert_theorem(sketch, task, width=2)
        assert_solves(sketch, task, width=1)
    else:
        assert not siwr.solve(task, sketch)


@each_sketch
@pytest.mark.parametrize("shape", ["round", "square"])
def test_a_shortcut_through_a_lock_does_not_hide_the_way_round(sketch, shape):
    key_cells = [("brass", "c2-1"), ("iron", "c0-0"), ("tin", "c0-0")]
    targets = [("brass", "c2-0"), ("iron", "c2-0")]
    text = problem((3, 2), "c2-0", {"c1-0": shape}, key_cells, targets)
    assert_solves(sketch, load("grid", text), width=1)


def test_a_lock_that_is_in_nobodys_way_stays_shut():
    key_cells = [("brass", "c3-0"), ("iron", "c1-0"), ("tin", "c3-0")]
    locks = {"c0-0": "square", "c2-0": "square", "c4-0": "round"}
    text = problem((5, 1), "c1-0", locks, key_cells, [("tin", "c1-0")])
    plan = siwr.solve(load("grid", text)).plan
    assert [action.split()[2] for action in plan if "unlock" in action] == ["c2-0"]
