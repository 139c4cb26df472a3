from pathlib import Path

import pytest

from siwr._pddl import load_task

SAMPLES = Path(__file__).parent / "samples"


@pytest.fixture(scope="session", autouse=True)
def _private_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SIWR_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(scope="session")
def samples():
    return SAMPLES


@pytest.fixture(scope="session")
def texts():
    """The text of the sample domain, problem and plan."""
    files = {"domain": "domain.pddl", "problem": "problem.pddl", "plan": "plan.txt"}
    return {part: (SAMPLES / name).read_text(encoding="utf-8") for part, name in files.items()}


@pytest.fixture(scope="session")
def task(_private_cache):
    return load_task(SAMPLES / "domain.pddl", SAMPLES / "problem.pddl")
