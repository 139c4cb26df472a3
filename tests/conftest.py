import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.register_profile(
    "long", settings.get_profile("seeded"), derandomize=False, max_examples=2000
)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "seeded"))


@pytest.fixture(scope="session")
def benchmarks():
    """The folder of competition tasks, which the project does not ship."""
    folder = os.environ.get("SIWR_BENCHMARKS")
    if not folder:
        pytest.skip("SIWR_BENCHMARKS is not set")
    return Path(folder).resolve()
