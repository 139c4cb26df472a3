"""Satellite: all instruments start off, and some instrument supports each mode."""

from itertools import product

from hypothesis import strategies as st

from ._parts import (
    assignments,
    facts,
    names,
    problem_text,
    subsets,
)


@st.composite
def tasks(draw):
    satellites = draw(names("satellite", 1, 2))
    instruments = draw(names("instrument", 1, 3))
    modes = draw(names("mode", 1, 2))
    directions = draw(names("direction", 1, 3))
    init = [
        *facts("power_avail", satellites),
        *facts("pointing", draw(assignments(satellites, directions))),
        *facts("on_board", draw(assignments(instruments, satellites))),
        *facts("calibration_target", draw(assignments(instruments, directions))),
    ]
    for mode in modes:
        init += facts("supports", product(draw(subsets(instruments, nonempty=True)), [mode]))
    images = draw(st.lists(st.sampled_from([*product(directions, modes)]), min_size=1, max_size=3))
    goal = facts("have_image", images)
    goal += facts("pointing", draw(assignments(draw(subsets(satellites)), directions)))
    objects = {
        "satellite": satellites,
        "instrument": instruments,
        "mode": modes,
        "direction": directions,
    }
    return problem_text("satellite", objects, init, goal)
