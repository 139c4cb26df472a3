"""The limits on time, memory and width."""

from __future__ import annotations

import contextlib
import math
import sys
import time
from collections.abc import Callable

from siwr._base.errors import UsageError
from siwr._base.memory import MIB, resident_bytes, safe_allocation
from siwr._engine.status import Status

MAX_WIDTH = 64
#: The core counts what it allocates. The rest of a limit is for what the allocator adds.
_COUNTED_SHARE = 0.85

#: Seconds or MiB, or text with a unit such as "30m" or "2G".
Limit = float | str | None

_UNITS = {
    "time limit": {"": 1, "ms": 0.001, "s": 1, "sec": 1, "m": 60, "min": 60, "h": 3600, "d": 86400},
    "memory limit": {
        "": 1,
        **{
            prefix + suffix: 1024.0**power
            for power, prefix in enumerate("kmgt", -1)
            for suffix in ("", "b", "ib")
        },
    },
}

Spend = Callable[[int], None]


class LimitReached(BaseException):
    """Not an `Exception`, so that it passes through whatever code it interrupts."""

    def __init__(self, status: Status) -> None:
        self.status = status


def keep_finished(interrupt: KeyboardInterrupt, finished: object) -> KeyboardInterrupt:
    """Hang what was finished on a Ctrl-C, as its attribute `result`."""
    vars(interrupt)["result"] = finished
    return interrupt


def finished_before(interrupt: KeyboardInterrupt) -> object:
    return vars(interrupt).get("result")


class Limits:
    """The limits of one call, counted from now. Memory is what the call adds, in MiB."""

    #: Set when the system tells the process to end, or that it has used up its CPU time.
    time_is_up = False

    def __init__(self, time_limit: Limit, memory_limit: Limit) -> None:
        self._started = time.monotonic()
        self._seconds = checked_limit(time_limit, "time limit")
        self._mib = checked_limit(memory_limit, "memory limit")
        self._resident_at_start = resident_bytes() if self._mib < math.inf else 0

    def elapsed(self) -> float:
        return time.monotonic() - self._started

    def pause(self) -> None:
        """The time until `resume` is the caller's own, and does not count."""
        self._paused = time.monotonic()

    def resume(self) -> None:
        self._started += time.monotonic() - self._paused

    def seconds_left(self) -> float:
        return 0.0 if Limits.time_is_up else max(0.0, self._seconds - self.elapsed())

    def mib_left(self) -> float:
        """By the growth of the whole process."""
        if self._mib == math.inf:
            return math.inf
        return max(0.0, self._mib - (resident_bytes() - self._resident_at_start) / MIB)

    def core_bytes(self) -> int:
        """What the core may allocate."""
        return int(min(self._mib * _COUNTED_SHARE * MIB, safe_allocation()))

    def bytes_left(self) -> int:
        """The same, less what the process has grown by, for calls that keep their memory."""
        return int(min(self.mib_left() * _COUNTED_SHARE * MIB, safe_allocation()))

    def remaining(self, seconds: float | None = None) -> Limits:
        """What is left, for one of several runs of the core, but no more than so many seconds."""
        most = math.inf if seconds is None else max(0.0, seconds)
        return Limits(min(self.seconds_left(), most), self.mib_left())

    def check_time(self) -> None:
        if not self.seconds_left():
            raise LimitReached(Status.OUT_OF_TIME)

    def check(self) -> None:
        self.check_time()
        if not self.mib_left():
            raise LimitReached(Status.OUT_OF_MEMORY)


def meter(check: Callable[[], None], portion: int) -> Spend:
    """A function that takes the work done, and calls `check` after each `portion` of it.

    So the first portion is always done, however little is left of a limit.
    """
    left = portion

    def spend(work: int) -> None:
        nonlocal left
        left -= work
        if left <= 0:
            left = portion
            check()

    return spend


def checked_limit(limit: Limit, what: str) -> float:
    if limit is None:
        return math.inf
    if isinstance(limit, str):
        limit = _without_unit(limit, what)
    if not _is_real(limit) or not 0 <= limit <= math.inf:
        raise UsageError(f"a {what} is a number from 0 up, not {limit!r}")
    return float(limit) if limit < sys.maxsize else math.inf


def _without_unit(text: str, what: str) -> float:
    word = text.strip().lower()
    for unit, factor in _UNITS[what].items():
        if word.endswith(unit):
            with contextlib.suppress(ValueError):
                return float(word.removesuffix(unit)) * factor
    examples = (
        "seconds, or like 90s, 30m or 2h" if what == "time limit" else "MiB, or like 500M or 2G"
    )
    raise UsageError(f"a {what} is a number of {examples}, not {text!r}")


def _is_real(value: object) -> bool:
    if isinstance(value, int | float):
        return not isinstance(value, bool)
    from numbers import Real  # the usual kinds need no import

    return isinstance(value, Real)


def checked_width(width: int) -> int:
    if isinstance(width, bool) or not hasattr(width, "__index__") or not 0 <= width <= MAX_WIDTH:
        raise UsageError(f"a width is a whole number from 0 to {MAX_WIDTH}, not {width!r}")
    return int(width)


def checked_widths(least: int, greatest: int | None) -> tuple[int, int | None]:
    if greatest is not None and checked_width(least) > checked_width(greatest):
        raise UsageError(f"the least width, {least}, is above the greatest, {greatest}")
    return checked_width(least), None if greatest is None else int(greatest)
