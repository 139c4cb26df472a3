"""Miconic: passengers wait, ride or have arrived, and some are to be served."""

from itertools import combinations, pairwise

from hypothesis import strategies as st

from ._parts import (
    assignments,
    facts,
    names,
    problem_text,
    subsets,
)


@st.composite
def tasks(draw, domain="miconic"):
    passengers = draw(names("passenger", 1, 4))
    floors = draw(names("floor", 2, 4))
    stops = draw(st.sampled_from([[*combinations(floors, 2)], [*pairwise(floors)]]))
    stages = draw(assignments(passengers, ["waiting", "boarded", "served"]))
    waiting = [passenger for passenger, stage in stages if stage == "waiting"]
    init = [
        *[(stage, passenger) for passenger, stage in stages if stage != "waiting"],
        ("lift-at", draw(st.sampled_from(floors))),
        *facts("above", stops),
        *facts("origin", draw(assignments(waiting, floors))),
        *facts("destin", draw(assignments(passengers, floors))),
    ]
    objects = {"passenger": passengers, "floor": floors}
    goal = facts("served", draw(subsets(passengers, nonempty=True)))
    return problem_text(domain, objects, init, goal)
