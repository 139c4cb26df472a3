from pathlib import Path

import pytest

from siwr._pddl import load_task

SAMPLES = Path(__file__).parent / "samples"


@pytest.fixture(scope="session")
def samples():
    return SAMPLES


@pytest.fixture(scope="session")
def texts():
    """The text of the sample domain, problem and plan."""
    files = {"domain": "domain.pddl", "problem": "problem.pddl", "plan": "plan.txt"}
    return {part: (SAMPLES / name).read_text(encoding="utf-8") for part, name in files.items()}


@pytest.fixture(scope="session")
def task():
    return load_task(SAMPLES / "domain.pddl", SAMPLES / "problem.pddl")
