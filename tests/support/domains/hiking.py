"""Hiking: everyone and everything starts at the head of the trail, with tents up or down."""

from itertools import pairwise

from hypothesis import strategies as st

from ._parts import assignments, facts, names, problem_text


@st.composite
def tasks(draw):
    places, couples = draw(names("place", 2, 4)), draw(names("couple", 1, 2))
    cars, tents = draw(names("car", 2, 3)), draw(names("tent", 1, len(couples)))
    partners = [(couple, f"{couple}-a", f"{couple}-b") for couple in couples]
    people = [person for _, *pair in partners for person in pair]
    starting = {"walked": couples, "at_person": people, "at_car": cars, "at_tent": tents}
    init = [
        *facts("next", pairwise(places)),
        *facts("partners", partners),
        *[(state, tent) for tent, state in draw(assignments(tents, ["down", "up"]))],
        *[(predicate, each, places[0]) for predicate, many in starting.items() for each in many],
    ]
    end = draw(st.sampled_from(places[1:]))
    objects = {"place": places, "couple": couples, "person": people, "car": cars, "tent": tents}
    return problem_text("hiking", objects, init, [("walked", couple, end) for couple in couples])
