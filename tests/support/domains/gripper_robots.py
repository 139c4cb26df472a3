"""Gripper with robots: balls start in any rooms or grippers, and end in any rooms."""

from hypothesis import strategies as st

from ._parts import assignments, facts, names, problem_text, subsets


@st.composite
def tasks(draw):
    rooms, balls = draw(names("room", 2, 3)), draw(names("ball", 1, 3))
    robots = draw(names("robot", 1, 2))
    owners = draw(assignments(draw(names("gripper", 1, 3)), robots))
    held = dict(zip(draw(subsets([gripper for gripper, _ in owners])), balls, strict=False))
    init = [
        *facts("at-robby", draw(assignments(robots, rooms))),
        *facts("at", draw(assignments(balls[len(held) :], rooms))),
        *[
            ("carry", robot, held[gripper], gripper)
            if gripper in held
            else ("free", robot, gripper)
            for gripper, robot in owners
        ],
    ]
    goal = facts("at", draw(assignments(draw(subsets(balls, nonempty=True)), rooms)))
    objects = {"room": rooms, "ball": balls, "robot": robots, "gripper": list(dict(owners))}
    return problem_text("gripper-robots", objects, init, goal)
