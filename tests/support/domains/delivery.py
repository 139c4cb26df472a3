"""Delivery: one empty truck on a grid, and packages that start and end on any cells."""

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
    cells, arcs = grid(draw(st.integers(2, 3)), draw(st.integers(1, 3)))
    packages = draw(names("package", 1, 3))
    init = [
        ("empty", "van"),
        *facts("adjacent", arcs),
        *facts("at", draw(assignments(["van", *packages], cells))),
    ]
    goal = facts("at", draw(assignments(draw(subsets(packages, nonempty=True)), cells)))
    objects = {"truck": ["van"], "package": packages, "cell": cells}
    return problem_text("delivery", objects, init, goal)
