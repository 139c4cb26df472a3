"""Spanner: one man on a one-way path, with the nuts at its end and a spanner for each."""

from itertools import pairwise, product

from hypothesis import strategies as st

from ._parts import (
    assignments,
    facts,
    names,
    problem_text,
)


@st.composite
def tasks(draw):
    path = draw(names("location", 2, 5))
    nuts = draw(names("nut", 1, 3))
    spanners = draw(names("spanner", len(nuts), len(nuts) + 1))
    init = [
        ("at", "fitter", path[0]),
        *facts("link", pairwise(path)),
        *facts("at", draw(assignments(spanners, path))),
        *facts("at", product(nuts, path[-1:])),
        *facts("usable", spanners),
        *facts("loose", nuts),
    ]
    objects = {"man": ["fitter"], "location": path, "nut": nuts, "spanner": spanners}
    return problem_text("spanner", objects, init, facts("tightened", nuts))
