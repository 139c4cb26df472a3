"""The timer that holds the reading of files to the limits."""

import contextlib
import signal
import time

import pytest

from siwr._cli.budget import Budget
from siwr._engine.limits import LimitReached
from support.processes import PATIENCE, only_linux

pytestmark = only_linux


def test_a_limit_that_was_swallowed_is_raised_again():
    steps = []

    def read():
        with Budget(0.2, None, time.monotonic()).enforced():
            with contextlib.suppress(LimitReached):  # as in a destructor
                time.sleep(PATIENCE)
            steps.append("swallowed")
            time.sleep(PATIENCE)
            steps.append("never interrupted")

    handler = signal.getsignal(signal.SIGALRM)
    with pytest.raises(LimitReached):
        read()
    assert steps == ["swallowed"]
    assert signal.getitimer(signal.ITIMER_REAL) == (0, 0)
    assert signal.getsignal(signal.SIGALRM) == handler


def test_a_limit_that_interrupts_a_destructor_is_not_printed(monkeypatch):
    class Slow:
        def __del__(self):
            time.sleep(PATIENCE)

    def read():
        with Budget(0.2, None, time.monotonic()).enforced():
            Slow()
            time.sleep(PATIENCE)

    printed = []
    monkeypatch.setattr("sys.unraisablehook", printed.append)
    with pytest.raises(LimitReached):
        read()
    assert printed == []


def test_cleaning_up_after_a_limit_is_not_interrupted():
    steps = []

    def read():
        with Budget(0.2, None, time.monotonic()).enforced():
            try:
                time.sleep(PATIENCE)
            finally:
                time.sleep(0.1)
                steps.append("cleaned up")

    with pytest.raises(LimitReached):
        read()
    assert steps == ["cleaned up"]
