"""Parking: the cars start anywhere, leave two spaces or more, and each has a place in the goal."""

from hypothesis import strategies as st

from ._parts import facts, names, problem_text


@st.composite
def tasks(draw):
    curbs = draw(names("curb", 3, 4))
    cars = draw(names("car", len(curbs), 2 * len(curbs) - 2))
    start, end = (draw(_rows(cars, curbs)) for _ in range(2))
    init = [
        *_positions(start),
        *facts("at-curb", [row[0] for row in start.values() if row]),
        *facts("car-clear", [row[-1] for row in start.values() if row]),
        *facts("curb-clear", [curb for curb, row in start.items() if not row]),
    ]
    return problem_text("parking", {"car": cars, "curb": curbs}, init, _positions(end))


@st.composite
def _rows(draw, cars, curbs):
    """The cars of each curb, the one in front first."""
    spaces = dict(zip(draw(st.permutations(cars)), draw(st.permutations(curbs * 2)), strict=False))
    return {curb: [car for car in spaces if spaces[car] == curb] for curb in curbs}


def _positions(rows):
    return [
        *facts("at-curb-num", [(row[0], curb) for curb, row in rows.items() if row]),
        *facts("behind-car", [row[::-1] for row in rows.values() if len(row) == 2]),
    ]
