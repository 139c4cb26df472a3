"""Transport: roads, which may be one-way, connect all places, and packages may start aboard."""

from itertools import pairwise

from hypothesis import strategies as st

from ._parts import (
    assignments,
    facts,
    grid,
    names,
    problem_text,
    strongly_connected_graphs,
    subsets,
)


@st.composite
def tasks(draw):
    if draw(st.booleans()):
        places, roads = grid(draw(st.integers(2, 6)), 1)
    else:
        places = draw(names("location", 2, 4))
        roads = draw(strongly_connected_graphs(places))
    vehicles = draw(names("vehicle", 1, 2))
    packages = draw(names("package", 1, 3))
    sizes = draw(names("size", 2, 3))
    init, lying = [], list(packages)
    for vehicle in vehicles:
        room = draw(st.integers(1, len(sizes) - 1))
        while room and lying and draw(st.booleans()):
            init.append(("in", lying.pop(), vehicle))
            room -= 1
        init.append(("capacity", vehicle, sizes[room]))
    init += [
        *facts("road", roads),
        *facts("capacity-predecessor", pairwise(sizes)),
        *facts("at", draw(assignments(vehicles + lying, places))),
    ]
    goal = facts("at", draw(assignments(draw(subsets(packages, nonempty=True)), places)))
    objects = {"location": places, "vehicle": vehicles, "package": packages, "size": sizes}
    return problem_text("transport", objects, init, goal)
