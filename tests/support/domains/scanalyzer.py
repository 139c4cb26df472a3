"""Scanalyzer: belts of one or two segments, any of whose cycles pass the scanner."""

from itertools import product

from hypothesis import strategies as st

from ._parts import facts, numbered, problem_text, subsets


@st.composite
def tasks(draw):
    length = draw(st.integers(1, 2))
    ways_in, ways_out = (
        [numbered(f"{side}{belt}-", length) for belt in range(draw(st.integers(1, 4 - length)))]
        for side in ("in", "out")
    )
    cycles = [(*one, *other) for one, other in product(ways_in, ways_out)]
    segments = [segment for belt in ways_in + ways_out for segment in belt]
    cars = [f"car-{segment}" for segment in segments]
    positions = facts("on", zip(cars, segments, strict=True))
    init = [
        *positions,
        *facts(f"cycle-{2 * length}", cycles),
        *facts(f"cycle-{2 * length}-with-analysis", draw(subsets(cycles, nonempty=True))),
    ]
    homes = dict(zip(cars, segments, strict=True))
    separate = list(zip(ways_in, draw(st.permutations(ways_out)), strict=False))
    for one, other in draw(subsets(separate)):
        cycle = one + other
        homes |= {f"car-{segment}": cycle[place - 1] for place, segment in enumerate(cycle)}
    goal = [*facts("on", homes.items()), *facts("analyzed", cars)]
    return problem_text("scanalyzer", {"segment": segments, "car": cars}, init, goal)
