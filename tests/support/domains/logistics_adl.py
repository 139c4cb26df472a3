"""Logistics in which a loaded package is also at the place of its vehicle."""

from hypothesis import strategies as st

from . import logistics
from ._parts import problem_text


@st.composite
def tasks(draw):
    kinds, init, goal = draw(logistics.parts())
    places = {thing: place for predicate, thing, place in init if predicate == "at"}
    for predicate, package, vehicle in list(init):
        if predicate == "in":
            init += [("loaded", package), ("at", package, places[vehicle])]
    kinds["location"] = [place for place in kinds["location"] if place not in kinds["airport"]]
    return problem_text("logistics-adl", kinds, init, goal)
