"""Depots: any stacks and perhaps a crate on a truck, and all or part of any stacks as the goal."""

from hypothesis import strategies as st

from ._parts import assignments, facts, names, problem_text, subsets


@st.composite
def tasks(draw):
    places, crates = draw(names("place", 1, 3)), draw(names("crate", 1, 4))
    trucks = draw(names("truck", 1, 2))
    hoists = {f"{place}-hoist": place for place in places}
    pallets = {f"{place}-pallet": place for place in places}
    pallets.update(draw(assignments(draw(names("spare", 0, 1)), places)))
    aboard = draw(subsets(crates[:1]))
    stacks = draw(_stacks(crates[len(aboard) :], list(pallets)))
    init = [
        *facts("at", [*hoists.items(), *draw(assignments(trucks, places))]),
        *facts("available", hoists),
        *facts("in", draw(assignments(aboard, trucks))),
        *facts("at", [(each, pallets[stack[0]]) for stack in stacks for each in stack]),
        *facts("clear", [stack[-1] for stack in stacks]),
        *_on(stacks),
    ]
    goal = _on(draw(_stacks(crates, list(pallets))))
    if draw(st.booleans()):
        goal = draw(subsets(goal, nonempty=True))
    objects = {"place": places, "truck": trucks, "hoist": hoists, "pallet": pallets}
    return problem_text("depots", {**objects, "crate": crates}, init, goal)


@st.composite
def _stacks(draw, crates, pallets):
    """Each pallet with the crates on it, from the bottom."""
    bases = draw(assignments(draw(st.permutations(crates)), pallets))
    return [[pallet, *(crate for crate, base in bases if base == pallet)] for pallet in pallets]


def _on(stacks):
    return facts("on", [pair for stack in stacks for pair in zip(stack[1:], stack, strict=False)])
