"""Logistics: each city has an airport and a truck, an airplane flies, and cargo may be aboard."""

from hypothesis import strategies as st

from ._parts import (
    assignments,
    facts,
    names,
    subsets,
    untyped_problem_text,
)


def tasks():
    return parts().map(lambda each: untyped_problem_text("logistics", *each))


@st.composite
def parts(draw):
    """The objects of each kind, the initial facts and the goals."""
    cities = draw(names("city", 1, 3))
    airplanes = draw(names("airplane", 1, 2))
    packages = draw(names("package", 1, 3))
    airports = [f"{city}-airport" for city in cities]
    init, places, trucks = [], [], []
    for city, airport in zip(cities, airports, strict=True):
        local_places = [airport, *draw(names(f"{city}-place", 0, 2))]
        local_trucks = draw(names(f"{city}-truck", 1, 2 if city == cities[0] else 1))
        init += [("in-city", place, city) for place in local_places]
        init += facts("at", draw(assignments(local_trucks, local_places)))
        places += local_places
        trucks += local_trucks
    airports += draw(subsets([place for place in places if place not in airports][:1]))
    init += facts("at", draw(assignments(airplanes, airports)))
    for package, start in draw(assignments(packages, places + trucks + airplanes)):
        init.append(("at" if start in places else "in", package, start))
    goal = facts("at", draw(assignments(draw(subsets(packages, nonempty=True)), places)))
    kinds = {
        "city": cities,
        "location": places,
        "airport": airports,
        "truck": trucks,
        "airplane": airplanes,
        "package": packages,
    }
    return kinds, init, goal
