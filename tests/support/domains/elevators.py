"""Elevators: slow ones serve blocks of floors that touch, and a fast one serves any floors."""

from itertools import combinations, pairwise

from hypothesis import strategies as st

from ._parts import assignments, facts, names, problem_text, subsets


@st.composite
def tasks(draw):
    floors, passengers = draw(names("n", 3, 5)), draw(names("passenger", 1, 3))
    changes = [0, *draw(subsets(range(1, len(floors) - 1))), len(floors) - 1]
    slow = {f"slow{low}": floors[low : high + 1] for low, high in pairwise(changes)}
    fast = {name: draw(subsets(floors, nonempty=True)) for name in draw(names("fast", 0, 1))}
    init = [*facts("next", pairwise(floors)), *facts("above", combinations(floors, 2))]
    waiting = list(passengers)
    for elevator, served in {**slow, **fast}.items():
        aboard = [waiting.pop()] if waiting and draw(st.booleans()) else []
        init += [
            ("lift-at", elevator, draw(st.sampled_from(served))),
            ("passengers", elevator, floors[len(aboard)]),
            *[("boarded", passenger, elevator) for passenger in aboard],
            *[("reachable-floor", elevator, floor) for floor in served],
            *[("can-hold", elevator, load) for load in floors[1 : draw(st.integers(2, 3))]],
        ]
    init += facts("passenger-at", draw(assignments(waiting, floors)))
    goal = draw(assignments(draw(subsets(passengers, nonempty=True)), floors))
    objects = {
        "count": floors,
        "passenger": passengers,
        "slow-elevator": slow,
        "fast-elevator": fast,
    }
    return problem_text("elevators", objects, init, facts("passenger-at", goal))
