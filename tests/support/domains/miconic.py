"""Miconic: every passenger waits at a floor, and all are to be served."""

from itertools import combinations

from hypothesis import strategies as st

from ._parts import (
    assignments,
    facts,
    names,
    problem_text,
)


@st.composite
def tasks(draw):
    passengers = draw(names("passenger", 1, 3))
    floors = draw(names("floor", 2, 4))
    init = [
        ("lift-at", draw(st.sampled_from(floors))),
        *facts("above", combinations(floors, 2)),
        *facts("origin", draw(assignments(passengers, floors))),
        *facts("destin", draw(assignments(passengers, floors))),
    ]
    objects = {"passenger": passengers, "floor": floors}
    return problem_text("miconic", objects, init, facts("served", passengers))
