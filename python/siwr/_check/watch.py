"""Holds the parts of a check that run in Python to its limits."""

from __future__ import annotations

import math
from collections.abc import Callable

from siwr._limits import MIB, Limits, checked_limit, resident_bytes
from siwr._result import Status


class Stopped(Exception):
    def __init__(self, limit: Status) -> None:
        self.limit = limit


class Watch:
    """The limits of one check, which all of its tasks share."""

    def __init__(self, time_limit: float | None, memory_limit: float | None) -> None:
        self._clock = Limits(time_limit, None)
        self._ceiling = checked_limit(memory_limit, "memory limit")
        if self._ceiling < math.inf:
            self._ceiling += resident_bytes() / MIB

    def _mib_left(self) -> float:
        return self._ceiling - (resident_bytes() / MIB if self._ceiling < math.inf else 0)

    def remaining(self) -> Limits:
        """What is left, for one run of the core."""
        return Limits(max(0, self._clock.seconds_left()), max(0, self._mib_left()))

    def check(self) -> None:
        if self._clock.seconds_left() <= 0:
            raise Stopped(Status.OUT_OF_TIME)
        if self._mib_left() <= 0:
            raise Stopped(Status.OUT_OF_MEMORY)

    def meter(self, portion: int) -> Callable[[int], None]:
        """A function that takes the work done, and checks the limits after each `portion`.

        So the first portion is always done, even of what the core found before it was stopped.
        """
        left = portion

        def spend(work: int) -> None:
            nonlocal left
            left -= work
            if left <= 0:
                left = portion
                self.check()

        return spend
