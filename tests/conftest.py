import json
import os
import signal
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from siwr._cli import main

# A shell starts background jobs with Ctrl-C ignored, which would fail the tests that send one.
signal.signal(signal.SIGINT, signal.default_int_handler)

settings.register_profile(
    "seeded",
    max_examples=40,
    derandomize=True,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile(
    "long", settings.get_profile("seeded"), derandomize=False, max_examples=2000
)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "seeded"))


@pytest.fixture(scope="session", autouse=True)
def _own_cache(tmp_path_factory):
    """The tests leave the user's cache folder alone, and ignore their settings."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SIWR_CACHE", str(tmp_path_factory.mktemp("cache")))
        for name in ("COLUMNS", "SIWR_SKETCHES"):
            patch.delenv(name, raising=False)
        yield


@pytest.fixture(scope="session")
def benchmarks():
    """The folder of competition tasks, which the project does not ship."""
    folder = os.environ.get("SIWR_BENCHMARKS")
    if not folder:
        pytest.skip("SIWR_BENCHMARKS is not set")
    return Path(folder).resolve()


class Run(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def siwr_command(capsys, monkeypatch, tmp_path):
    """Runs the command line in this process, in an empty folder. A traceback fails the test."""
    monkeypatch.chdir(tmp_path)

    def run(*words):
        return Run(main([str(word) for word in words]), *capsys.readouterr())

    return run
