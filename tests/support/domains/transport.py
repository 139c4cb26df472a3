"""Transport: two-way roads connect all places, and the vehicles start empty."""

from itertools import pairwise

from hypothesis import strategies as st

from ._parts import (
    assignments,
    facts,
    names,
    problem_text,
    subsets,
    two_way_graphs,
)


@st.composite
def tasks(draw):
    places = draw(names("location", 2, 4))
    vehicles = draw(names("vehicle", 1, 2))
    packages = draw(names("package", 1, 3))
    sizes = draw(names("size", 2, 3))
    init = [
        *facts("road", draw(two_way_graphs(places))),
        *facts("capacity-predecessor", pairwise(sizes)),
        *facts("capacity", draw(assignments(vehicles, sizes[1:]))),
        *facts("at", draw(assignments(vehicles + packages, places))),
    ]
    goal = facts("at", draw(assignments(draw(subsets(packages, nonempty=True)), places)))
    objects = {"location": places, "vehicle": vehicles, "package": packages, "size": sizes}
    return problem_text("transport", objects, init, goal)
