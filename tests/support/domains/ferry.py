"""Ferry: a car may start aboard, and some cars have a port to reach."""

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
    cars = draw(names("car", 1, 3))
    ports = draw(names("port", 2, 4))
    aboard = draw(subsets(cars[:1]))
    init = [
        ("on", *aboard) if aboard else ("empty-ferry",),
        ("at-ferry", draw(st.sampled_from(ports))),
        *facts("at", draw(assignments(cars[len(aboard) :], ports))),
    ]
    goal = facts("at", draw(assignments(draw(subsets(cars, nonempty=True)), ports)))
    return problem_text("ferry", {"car": cars, "location": ports}, init, goal)
