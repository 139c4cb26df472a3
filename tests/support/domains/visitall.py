"""Visitall: any connected map with two-way steps, and any cells to visit."""

from hypothesis import strategies as st

from ._parts import (
    facts,
    names,
    problem_text,
    subsets,
    two_way_graphs,
)


@st.composite
def tasks(draw):
    cells = draw(names("cell", 2, 6))
    start = draw(st.sampled_from(cells))
    init = [
        ("at-robot", start),
        ("visited", start),
        *facts("connected", draw(two_way_graphs(cells))),
    ]
    goal = facts("visited", draw(subsets(cells[::-1], nonempty=True)))
    return problem_text("grid-visit-all", {"place": cells}, init, goal)
