"""Satellite: instruments may start on or calibrated, and some instrument supports each mode."""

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
    modes = draw(names("mode", 1, 3))
    directions = draw(names("direction", 1, 3))
    mounts = draw(assignments(instruments, satellites))
    running = {satellite: instrument for instrument, satellite in draw(subsets(mounts))}
    init = [
        *facts("power_on", running.values()),
        *facts("power_avail", [satellite for satellite in satellites if satellite not in running]),
        *facts("calibrated", draw(subsets(instruments))),
        *facts("pointing", draw(assignments(satellites, directions))),
        *facts("on_board", mounts),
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
