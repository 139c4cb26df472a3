"""Logistics: each city has one airport and at least one truck, and there is an airplane."""

from hypothesis import strategies as st

from ._parts import (
    assignments,
    facts,
    names,
    subsets,
    untyped_problem_text,
)


@st.composite
def tasks(draw):
    cities = draw(names("city", 1, 3))
    airplanes = draw(names("airplane", 1, 2))
    packages = draw(names("package", 1, 2))
    airports = [f"{city}-airport" for city in cities]
    init, places, trucks = [], [], []
    for city, airport in zip(cities, airports, strict=True):
        local_places = [airport, *draw(names(f"{city}-place", 0, 2))]
        local_trucks = draw(names(f"{city}-truck", 1, 2 if city == cities[0] else 1))
        init += [("in-city", place, city) for place in local_places]
        init += facts("at", draw(assignments(local_trucks, local_places)))
        places += local_places
        trucks += local_trucks
    init += facts("at", draw(assignments(airplanes, airports)))
    init += facts("at", draw(assignments(packages, places)))
    goal = facts("at", draw(assignments(draw(subsets(packages, nonempty=True)), places)))
    kinds = {
        "city": cities,
        "location": places,
        "airport": airports,
        "truck": trucks,
        "airplane": airplanes,
        "package": packages,
    }
    return untyped_problem_text("logistics", kinds, init, goal)
