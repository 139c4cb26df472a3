"""Gripper: balls start in any rooms or grippers, and end in any rooms."""

from hypothesis import strategies as st

from ._parts import (
    assignments,
    facts,
    names,
    subsets,
    untyped_problem_text,
)


@st.composite
def tasks(draw):
    rooms = draw(names("room", 2, 3))
    balls = draw(names("ball", 1, 4))
    grippers = draw(names("gripper", 1, 2))
    held = dict(zip(balls, draw(subsets(grippers)), strict=False))
    init = [
        ("at-robby", draw(st.sampled_from(rooms))),
        *facts("carry", held.items()),
        *facts("free", [gripper for gripper in grippers if gripper not in held.values()]),
        *facts("at", draw(assignments(balls[len(held) :], rooms))),
    ]
    goal = facts("at", draw(assignments(draw(subsets(balls, nonempty=True)), rooms)))
    kinds = {"room": rooms, "ball": balls, "gripper": grippers}
    return untyped_problem_text("gripper-strips", kinds, init, goal)
