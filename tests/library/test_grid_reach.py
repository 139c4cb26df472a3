"""The Grid sketch that siwr picks, which has to get by with IW(1) on any large grid."""

from hypothesis import given
from hypothesis import strategies as st

import siwr
from support import domains
from support.budget import examples
from support.domains._parts import assignments, facts, grid, subsets, untyped_problem_text
from support.width_properties import assert_solves, assert_theorem, load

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


@examples(60)
@given(domains.tasks("grid") | problems_with_locks_anywhere())
def test_iw1_solves_whatever_has_a_plan(text):
    task = load("grid", text)
    if siwr.solve(task, "none"):
        assert_theorem("grid-reach", task, width=2)
        assert_solves("grid-reach", task, width=1)
    else:
        assert not siwr.solve(task, "grid-reach")


@given(st.sampled_from(["round", "square"]))
def test_a_shortcut_through_a_lock_does_not_hide_the_way_round(shape):
    key_cells = [("brass", "c2-1"), ("iron", "c0-0"), ("tin", "c0-0")]
    targets = [("brass", "c2-0"), ("iron", "c2-0")]
    text = problem((3, 2), "c2-0", {"c1-0": shape}, key_cells, targets)
    assert_solves("grid-reach", load("grid", text), width=1)
