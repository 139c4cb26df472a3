from pathlib import Path

import pytest

import siwr

FERRY = Path(__file__).parents[2] / "examples/ferry/domain.pddl"


@pytest.fixture
def ferry():
    """Makes a task with two cars, of which any part can be given otherwise."""

    def make(**parts):
        usual = {
            "objects": {"Jeep": "car", "taxi": "car", "Dover": "location", "Calais": "location"},
            "init": [
                ("at", "Jeep", "Dover"),
                ("at", "taxi", "Calais"),
                ("at-ferry", "Dover"),
                ("empty-ferry",),
            ],
            "goal": [("at", "Jeep", "Calais"), ("at", "taxi", "Dover")],
        }
        return siwr.make_task(FERRY, **usual | parts)

    return make
