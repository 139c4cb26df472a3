"""Storage: depots of any shape, which the crates may fill, with hoists inside or outside."""

from hypothesis import strategies as st

from ._parts import facts, names, problem_text, two_way_graphs


@st.composite
def tasks(draw):
    depots, hoists = draw(names("depot", 1, 2)), draw(names("hoist", 1, 2))
    areas = {depot: draw(names(f"{depot}-area", 1, 5 - len(depots))) for depot in depots}
    spaces = [(area, depot) for depot in depots for area in areas[depot]]
    crates = draw(names("crate", 1, min(3, len(spaces))))
    slots = [f"{crate}-slot" for crate in crates]
    doors = [("yard", area) for area in [*slots, *(inside[0] for inside in areas.values())]]
    if len(depots) == 2 and draw(st.booleans()):
        doors += [("passage", inside[-1]) for inside in areas.values()]
    starts = draw(st.permutations([*dict(spaces), *["yard"] * len(hoists)]))[: len(hoists)]
    init = [
        *facts("connected", [arc for door in doors for arc in (door, door[::-1])]),
        *facts("connected", [arc for each in areas.values() for arc in draw(two_way_graphs(each))]),
        *facts("in", [*spaces, *((each, "box") for each in slots + crates)]),
        *facts("on", zip(crates, slots, strict=True)),
        *facts("at", zip(hoists, starts, strict=True)),
        *facts("available", hoists),
        *facts("clear", [area for area, _ in spaces if area not in starts]),
    ]
    targets = draw(st.permutations([depot for _, depot in spaces]))
    objects = {
        "depot": depots,
        "container": ["box"],
        "hoist": hoists,
        "crate": crates,
        "storearea": [*dict(spaces), *slots],
        "transitarea": ["yard", "passage"],
    }
    return problem_text("storage", objects, init, facts("in", zip(crates, targets, strict=False)))
