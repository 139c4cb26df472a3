"""Blocksworld without an arm: any towers at the start, and all or part of any as the goal."""

from hypothesis import strategies as st

from ._parts import names, problem_text, subsets
from .blocksworld import towers


@st.composite
def tasks(draw):
    blocks = draw(names("block", 2, 5))
    goal = draw(towers(blocks))
    if draw(st.booleans()):
        goal = draw(subsets(goal, nonempty=True))
    return problem_text("blocksworld-armless", {"block": blocks}, draw(towers(blocks)), goal)
