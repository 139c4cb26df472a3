"""Woodworking: parts are uncut or have any old coat, and goals give any of their properties."""

from itertools import pairwise

from hypothesis import strategies as st

from ._parts import facts, names, numbered, problem_text, subsets

MACHINES = [
    *("highspeed-saw", "saw", "planer", "grinder"),
    *("glazer", "immersion-varnisher", "spray-varnisher"),
]
LENGTHS = {"small": 1, "medium": 2, "large": 3}
SURFACES = ["smooth", "verysmooth", "rough"]
AFTER_GRINDING = {
    "untreated": "untreated",
    "glazed": "untreated",
    "colourfragments": "untreated",
    "varnished": "colourfragments",
}
#: What the sketch assumes that a board can spare.
WASTE = 2


@st.composite
def tasks(draw):
    def one_of(values):
        return draw(st.sampled_from(list(values)))

    parts, woods, colours = draw(names("part", 1, 3)), ["oak", "elm"], ["red", "blue"]
    init = [*facts("grind-treatment-change", AFTER_GRINDING.items()), ("empty", "a-highspeed-saw")]
    init += facts("is-smooth", SURFACES[:2])
    goal, needed = [], dict.fromkeys(woods, 0)
    for part in parts:
        size, wood = one_of(LENGTHS), one_of(woods)
        init.append(("goalsize", part, size))
        if draw(st.booleans()):
            coat = one_of(AFTER_GRINDING)
            colour = "natural" if coat == "untreated" else one_of([*colours, "natural"])
            init += [("available", part), *_looks(part, wood, one_of(SURFACES), coat, colour)]
        else:
            init.append(("unused", part))
            needed[wood] += LENGTHS[size]
        coat, colour = one_of(["glazed", "varnished"]), one_of([*colours, "natural"])
        machine = "glazer" if coat == "glazed" else one_of(MACHINES[-2:])
        init.append(("has-colour", f"a-{machine}", colour))
        wishes = [("available", part), *_looks(part, wood, one_of(SURFACES[:2]), coat, colour)]
        goal += draw(subsets(wishes))
    sizes = numbered("s", max(needed.values()) + WASTE + 1)
    init += facts("boardsize-successor", pairwise(sizes))
    for wood in woods:
        board = f"{wood}-board"
        init += [("available", board), ("boardsize", board, sizes[needed[wood] + WASTE])]
        init += [("wood", board, wood), ("surface-condition", board, one_of(SURFACES))]
    objects = {"part": parts, "awood": woods, "acolour": colours, "aboardsize": sizes}
    objects |= {"board": [f"{wood}-board" for wood in woods]}
    objects |= {machine: [f"a-{machine}"] for machine in MACHINES}
    return problem_text("woodworking", objects, init, goal)


def _looks(part, *values):
    predicates = ("wood", "surface-condition", "treatment", "colour")
    return [(predicate, part, value) for predicate, value in zip(predicates, values, strict=True)]
