"""Blocksworld: any towers at the start, perhaps a block in hand, and any towers as the goal."""

from hypothesis import strategies as st

from ._parts import (
    facts,
    names,
    problem_text,
    subsets,
)


@st.composite
def tasks(draw, partial_goals=True):
    """With `partial_goals`, the goal may leave out any of the facts about its towers."""
    blocks = draw(names("block", 1, 5))
    if draw(st.booleans()):
        init = [("holding", blocks[0]), *draw(towers(blocks[1:]))]
    else:
        init = [("arm-empty",), *draw(towers(blocks))]
    goal = draw(towers(blocks))
    if partial_goals and draw(st.booleans()):
        goal = draw(subsets(goal, nonempty=True))
    return problem_text("blocksworld", {"object": blocks}, init, goal)


@st.composite
def towers(draw, blocks):
    positions, tops = [], []
    for block in draw(st.permutations(blocks)):
        below = draw(st.sampled_from([None, *tops]))
        positions.append(("on", block, below) if below else ("on-table", block))
        tops = [*(top for top in tops if top != below), block]
    return positions + facts("clear", tops)
