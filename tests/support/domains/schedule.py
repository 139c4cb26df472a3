"""Schedule: goals ask for shapes, surfaces and colours that the machines can produce."""

from hypothesis import strategies as st

from ._parts import (
    names,
    problem_text,
    subsets,
)


@st.composite
def tasks(draw, dip_every_colour=False):
    """With `dip_every_colour`, as in the competition's tasks, no colour has to be sprayed."""
    parts = draw(names("part", 1, 2))
    colours = draw(names("colour", 1, 2))
    sprayed = draw(subsets(colours))
    spray_only = [] if dip_every_colour else draw(subsets(sprayed))
    dipped = [colour for colour in colours if colour not in spray_only]
    init = [("has-paint", "spray-painter", colour) for colour in sprayed]
    init += [("has-paint", "immersion-painter", colour) for colour in dipped]
    hole_makers = draw(subsets(["punch", "drill-press"]))
    for machine in hole_makers:
        init += [("has-bit", machine, "narrow"), ("can-orient", machine, "front")]
    goal = []
    for part in parts:
        heat = draw(st.sampled_from(["cold", "hot"]))
        shape = draw(st.sampled_from(["flat", "cylindrical"]))
        init += [("temperature", part, heat), ("shape", part, shape)]
        init += draw(_at_most_one("surface-condition", part, ["rough", "smooth", "polished"]))
        init += draw(_at_most_one("painted", part, colours))
        surfaces = ["rough", "smooth"] + ["polished"] * (heat == "cold")
        finish = draw(_at_most_one("surface-condition", part, surfaces))
        can_punch = heat == "cold" and "punch" in hole_makers
        # Spraying needs a cold part and ruins its surface. The polisher and punch keep the paint.
        after_paint = ["polished"] + ["rough"] * can_punch
        can_spray = heat == "cold" and all(surface in after_paint for *_, surface in finish)
        goal += finish + draw(_at_most_one("painted", part, colours if can_spray else dipped))
        # Only the lathe and the punch make a surface rough.
        keeps_shape = can_punch or all(surface != "rough" for *_, surface in finish)
        goal += draw(_at_most_one("shape", part, ["cylindrical"] + [shape] * keeps_shape))
    objects = {
        "part": parts,
        "colour": colours,
        "ashape": ["flat"],
        "width": ["narrow"],
        "anorient": ["front"],
    }
    return problem_text("schedule", objects, init, goal)


def _at_most_one(predicate, part, values):
    return st.sampled_from([[], *([(predicate, part, value)] for value in values)])
