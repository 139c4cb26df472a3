"""Spanner: one man on a one-way path, who meets or carries a spanner for each nut in time."""

from itertools import pairwise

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
    path = draw(names("location", 2, 5))
    nuts = draw(names("nut", 1, 3))
    spanners = draw(names("spanner", len(nuts), len(nuts) + 1))
    sites = draw(assignments(nuts, path[::-1]))
    init = [
        ("at", "fitter", path[0]),
        *facts("link", pairwise(path)),
        *facts("at", sites),
        *facts("usable", spanners[: len(nuts)] + draw(subsets(spanners[len(nuts) :]))),
        *facts("loose", nuts),
    ]
    for spanner, (_, site) in zip(spanners, [*sites, (None, path[-1])], strict=False):
        place = draw(st.sampled_from([*path[: path.index(site) + 1], None]))
        init.append(("at", spanner, place) if place else ("carrying", "fitter", spanner))
    goal = facts("tightened", draw(subsets(nuts, nonempty=True)))
    objects = {"man": ["fitter"], "location": path, "nut": nuts, "spanner": spanners}
    return problem_text("spanner", objects, init, goal)
