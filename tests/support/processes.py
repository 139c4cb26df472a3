"""What the tests that start or interrupt long runs share."""

import sys

import pytest

SIWR = [sys.executable, "-m", "siwr"]
#: Seconds after which a run whose own limit is broken is ended, so that its test fails.
PATIENCE = 120

only_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's signals and limits")
