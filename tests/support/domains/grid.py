"""Grid: at the start the robot can walk up to every lock, and to a key for it."""

from hypothesis import strategies as st

from ._parts import (
    assignments,
    facts,
    grid,
    names,
    reachable,
    subsets,
    untyped_problem_text,
)


@st.composite
def tasks(draw, distinct_targets=False):
    """With `distinct_targets`, no two keys belong on the same cell."""
    cells, arcs = grid(draw(st.integers(2, 4)), draw(st.integers(1, 2)))
    start = draw(st.sampled_from(cells))
    keys = draw(names("key", 1, min(3, len(cells))))
    shapes = draw(names("shape", 1, 2))
    key_shapes = dict(draw(assignments(keys, shapes)))
    key_cells = dict(draw(assignments(keys, cells)))

    def can_open_all(locks):
        free = reachable(start, [arc for arc in arcs if arc[1] not in locks])
        at_hand = [key_shapes[key] for key in keys if key_cells[key] in free]
        return start not in locks and all(
            shape in at_hand and any((cell, lock) in arcs for cell in free)
            for lock, shape in locks.items()
        )

    locks = {}
    for cell, shape in draw(assignments(draw(subsets(cells)), shapes)):
        if can_open_all({**locks, cell: shape}):
            locks[cell] = shape
    wanted = draw(subsets(keys, nonempty=True))
    if distinct_targets:
        targets = zip(wanted, draw(st.permutations(cells)), strict=False)
    else:
        targets = draw(assignments(wanted, cells))
    init = [
        ("at-robot", start),
        ("arm-empty",),
        *facts("conn", arcs),
        *facts("open", [cell for cell in cells if cell not in locks]),
        *facts("locked", locks),
        *facts("lock-shape", locks.items()),
        *facts("key-shape", key_shapes.items()),
        *facts("at", key_cells.items()),
    ]
    kinds = {"place": cells, "key": keys, "shape": shapes}
    return untyped_problem_text("grid", kinds, init, facts("at", targets))
