"""Rovers: each has two-way tracks of its own, which need not reach every waypoint or a lander."""

from itertools import product

from hypothesis import assume
from hypothesis import strategies as st

from ._parts import (
    assignments,
    facts,
    names,
    numbered,
    problem_text,
    reachable,
    subsets,
    two_way_graphs,
)


@st.composite
def tasks(draw):
    rovers = draw(names("rover", 1, 2))
    spots = draw(names("waypoint", 2, 4))
    cameras = draw(names("camera", 1, 2))
    modes = draw(names("mode", 1, 2))
    views = draw(names("objective", 1, 2))
    stores = numbered("store", len(rovers))
    base = draw(st.sampled_from(spots))
    visible = draw(two_way_graphs(spots))
    init = [("at_lander", "base", base), *facts("visible", visible)]
    init += facts("store_of", zip(stores, rovers, strict=True))
    init += [(state, store) for store, state in draw(assignments(stores, ["empty", "full"]))]

    # A rover that cannot send gets an empty range, since nothing that it gathers counts.
    ranges = {}
    for rover, start in draw(assignments(rovers, spots)):
        closed = draw(st.lists(st.sampled_from(visible), max_size=2))
        tracks = [arc for arc in visible if arc not in closed and arc[::-1] not in closed]
        reached = reachable(start, tracks)
        init.append(("at", rover, start))
        init += [("can_traverse", rover, *arc) for arc in tracks if arc[0] in reached]
        ranges[rover] = reached if any((spot, base) in visible for spot in reached) else []

    possible = []
    for kind in ("soil", "rock"):
        samples = draw(subsets(spots))
        equipped = draw(subsets(rovers, nonempty=True))
        init += facts(f"equipped_for_{kind}_analysis", equipped)
        init += facts(f"at_{kind}_sample", samples)
        in_range = [spot for spot in samples if any(spot in ranges[rover] for rover in equipped)]
        possible += facts(f"communicated_{kind}_data", in_range)

    viewpoints = {view: draw(subsets(spots, nonempty=True)) for view in views}
    init += [("visible_from", view, spot) for view in views for spot in viewpoints[view]]
    for camera, rover in draw(assignments(cameras, rovers)):
        target = draw(st.sampled_from(views))
        supported = draw(subsets(modes, nonempty=True))
        init += [("on_board", camera, rover), ("equipped_for_imaging", rover)]
        init += [("calibration_target", camera, target)]
        init += draw(subsets([("calibrated", camera, rover)]))
        init += facts("supports", product([camera], supported))
        seen = [view for view in views if set(viewpoints[view]) & set(ranges[rover])]
        if target in seen:
            possible += facts("communicated_image_data", product(seen, supported))

    objects = {
        "rover": rovers,
        "lander": ["base"],
        "waypoint": spots,
        "store": stores,
        "camera": cameras,
        "mode": modes,
        "objective": views,
    }
    assume(possible)
    goal = draw(st.lists(st.sampled_from(possible), min_size=1, max_size=3))
    return problem_text("rovers", objects, init, goal)
