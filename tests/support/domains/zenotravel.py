"""Zenotravel: people may start aboard, tanks may be empty, and aircraft may have goals."""

from itertools import pairwise

from hypothesis import strategies as st

from ._parts import assignments, facts, names, problem_text, subsets


@st.composite
def tasks(draw):
    cities, levels = draw(names("city", 2, 3)), draw(names("level", 2, 3))
    aircraft, people = draw(names("aircraft", 1, 2)), draw(names("person", 1, 3))
    init = [
        *facts("next", pairwise(levels)),
        *facts("at", draw(assignments(aircraft, cities))),
        *facts("fuel-level", draw(assignments(aircraft, levels))),
    ]
    for person, start in draw(assignments(people, cities + aircraft)):
        init.append(("at" if start in cities else "in", person, start))
    goal = facts("at", draw(assignments(draw(subsets(people + aircraft, nonempty=True)), cities)))
    objects = {"city": cities, "flevel": levels, "aircraft": aircraft, "person": people}
    return problem_text("zenotravel", objects, init, goal)
