"""Grid: at the start the robot can walk up to every lock, and to a key for it."""

from itertools import cycle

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
def tasks(draw, one_goal=False, one_lock_shape=False, spare_openers=False, needed_locks=False):
    """Each option adds an assumption that the theorem lacks.

    `one_goal`: only one key has a goal. `one_lock_shape`: all locks are alike.
    `spare_openers`: no key that fits a lock has a goal. `needed_locks`: a key has to be carried
    into or out of each locked cell.
    """
    cells, arcs = grid(draw(st.integers(2, 4)), draw(st.integers(1, 2)))
    start = draw(st.sampled_from(cells))
    keys = draw(names("key", 1, min(3, len(cells))))
    shapes = draw(names("shape", 1, len(keys)))
    # Every shape has a key, or most locks would have to be dropped.
    key_shapes = dict(zip(keys, cycle(shapes)))
    key_cells = dict(draw(assignments(keys, cells)))

    def can_open_all(locks):
        free = reachable(start, [arc for arc in arcs if arc[1] not in locks])
        at_hand = [key_shapes[key] for key in keys if key_cells[key] in free]
        return start not in locks and all(
            shape in at_hand and any((cell, lock) in arcs for cell in free)
            for lock, shape in locks.items()
        )

    wanted = draw(subsets(keys, nonempty=True))[: 1 if one_goal else None]
    targets = draw(assignments(wanted, cells))
    trips = [(key_cells[key], target) for key, target in targets if key_cells[key] != target]
    lockable = [cell for cell in cells if not needed_locks or any(cell in trip for trip in trips)]
    taken = {key_shapes[key] for key in wanted if spare_openers}
    lock_shapes = [shape for shape in shapes if shape not in taken][: 1 if one_lock_shape else None]
    locks = {}
    wishes = draw(assignments(draw(subsets(lockable)), lock_shapes)) if lock_shapes else []
    for cell, shape in wishes:
        if can_open_all({**locks, cell: shape}):
            locks[cell] = shape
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
