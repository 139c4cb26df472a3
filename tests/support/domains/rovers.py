"""Rovers: each rover can drive everywhere, on two-way tracks of its own, and has one store."""

from itertools import product

from hypothesis import strategies as st

from ._parts import (
    assignments,
    facts,
    names,
    numbered,
    problem_text,
    subsets,
    two_way_graphs,
)


@st.composite
def tasks(draw):
    rovers = draw(names("rover", 1, 2))
    spots = draw(names("waypoint", 2, 3))
    cameras = draw(names("camera", 1, 2))
    modes = draw(names("mode", 1, 2))
    views = draw(names("objective", 1, 2))
    stores = numbered("store", len(rovers))
    mounts = draw(assignments(cameras, rovers))
    init = [
        ("at_lander", "base", draw(st.sampled_from(spots))),
        *facts("at", draw(assignments(rovers, spots))),
        *facts("store_of", zip(stores, rovers, strict=True)),
        *facts("empty", stores),
        *facts("on_board", mounts),
        *facts("equipped_for_imaging", [rover for _, rover in mounts]),
        *facts("calibration_target", draw(assignments(cameras, views))),
    ]
    for rover in rovers:
        for arc in draw(two_way_graphs(spots)):
            init += [("can_traverse", rover, *arc), ("visible", *arc)]
    for view in views:
        init += facts("visible_from", product([view], draw(subsets(spots, nonempty=True))))
    for mode in modes:
        init += facts("supports", product(draw(subsets(cameras, nonempty=True)), [mode]))
    possible = []
    for kind in ("soil", "rock"):
        samples = draw(subsets(spots))
        init += facts(f"equipped_for_{kind}_analysis", draw(subsets(rovers, nonempty=True)))
        init += facts(f"at_{kind}_sample", samples)
        possible += facts(f"communicated_{kind}_data", samples)
    possible += facts("communicated_image_data", product(views, modes))
    objects = {
        "rover": rovers,
        "lander": ["base"],
        "waypoint": spots,
        "store": stores,
        "camera": cameras,
        "mode": modes,
        "objective": views,
    }
    goal = draw(st.lists(st.sampled_from(possible), min_size=1, max_size=3))
    return problem_text("rovers", objects, init, goal)
