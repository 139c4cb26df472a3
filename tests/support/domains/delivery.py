"""Delivery: trucks on a grid, and packages that start aboard or on any cells."""

from hypothesis import strategies as st

from ._parts import (
    assignments,
    facts,
    grid,
    names,
    problem_text,
    subsets,
)


@st.composite
def tasks(draw):
    cells, arcs = grid(*draw(st.sampled_from([(2, 1), (2, 2), (3, 2), (3, 3), (7, 1)])))
    trucks = draw(names("truck", 1, 2))
    packages = draw(names("package", 1, 3))
    loads = dict(zip(draw(subsets(trucks)), packages, strict=False))
    init = [
        *facts("carrying", loads.items()),
        *facts("empty", [truck for truck in trucks if truck not in loads]),
        *facts("adjacent", arcs),
        *facts("at", draw(assignments(trucks + packages[len(loads) :], cells))),
    ]
    goal = facts("at", draw(assignments(draw(subsets(packages, nonempty=True)), cells)))
    objects = {"truck": trucks, "package": packages, "cell": cells}
    return problem_text("delivery", objects, init, goal)
