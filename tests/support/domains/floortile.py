"""Floortile: a rectangle inside a rectangular grid is painted like a chessboard.

The tiles that stay bare are connected, hold all robots, and include a row above or below it.
"""

from hypothesis import strategies as st

from ._parts import (
    assignments,
    facts,
    names,
    problem_text,
)


@st.composite
def tasks(draw, min_columns=1):
    """The theorem allows a single column, although its features find tiles through `left`."""
    columns, rows = draw(st.integers(min_columns, 3)), draw(st.integers(2, 3))
    left = draw(st.integers(0, columns - 1))
    right = draw(st.integers(left, columns - 1))
    spans = [
        (bottom, top)
        for bottom in range(rows)
        for top in range(bottom, rows)
        if (bottom, top) != (0, rows - 1)
        and (bottom == 0 or top == rows - 1 or right - left + 1 < columns)
    ]
    bottom, top = draw(st.sampled_from(spans[::-1]))
    colors = ["black", "white"]
    tiles = {(x, y): f"tile{x}-{y}" for x in range(columns) for y in range(rows)}
    goal = [
        ("painted", tile, colors[(x + y) % 2])
        for (x, y), tile in tiles.items()
        if left <= x <= right and bottom <= y <= top
    ]
    robots = draw(names("robot", 1, min(2, len(tiles) - len(goal))))
    starts = draw(st.permutations(list(tiles.values())))
    init = [
        *facts("robot-at", zip(robots, starts, strict=False)),
        *facts("clear", sorted(starts[len(robots) :])),
        *facts("robot-has", draw(assignments(robots, colors))),
        *facts("available-color", colors),
    ]
    for side, dx, dy in (("up", 0, 1), ("down", 0, -1), ("right", 1, 0), ("left", -1, 0)):
        init += [
            (side, tiles[x + dx, y + dy], tile)
            for (x, y), tile in tiles.items()
            if (x + dx, y + dy) in tiles
        ]
    objects = {"tile": list(tiles.values()), "robot": robots, "color": colors}
    return problem_text("floor-tile", objects, init, goal)
