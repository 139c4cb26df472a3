"""The command line's limits, which cover the whole process and so the reading of files too."""

from __future__ import annotations

import contextlib
import math
import signal
import sys
import threading
import time
from collections.abc import Iterator

from siwr._limits import MIB, checked_limit, resident_bytes
from siwr._result import Result, Status, format_status

_CHECK_INTERVAL = 0.02


class LimitReached(BaseException):
    """Not an `Exception`, so that it passes through whatever code it interrupts."""

    def __init__(self, status: Status) -> None:
        self.status = status


class Budget:
    """Seconds from `started` on the monotonic clock, and MiB of resident memory."""

    def __init__(
        self, time_limit: float | None, memory_limit: float | None, started: float
    ) -> None:
        self._started = started
        self._seconds = checked_limit(time_limit, "time limit")
        self._mib = checked_limit(memory_limit, "memory limit")

    def elapsed(self) -> float:
        return time.monotonic() - self._started

    def seconds_left(self) -> float:
        return max(0.0, self._seconds - self.elapsed())

    def mib_left(self) -> float:
        return math.inf if self._mib == math.inf else max(0.0, self._mib - resident_bytes() / MIB)

    def _check(self) -> None:
        if not self.seconds_left():
            raise LimitReached(Status.OUT_OF_TIME)
        if not self.mib_left():
            raise LimitReached(Status.OUT_OF_MEMORY)

    @contextlib.contextmanager
    def enforced(self) -> Iterator[None]:
        """Interrupt the block with `LimitReached`. Windows has no timer, so only after it."""
        is_limited = min(self._seconds, self._mib) < math.inf
        with contextlib.ExitStack() as cleanup:
            on_main_thread = threading.current_thread() is threading.main_thread()
            if sys.platform != "win32" and is_limited and on_main_thread:
                previous = signal.signal(signal.SIGALRM, self._on_timer)
                cleanup.callback(signal.signal, signal.SIGALRM, previous)
                cleanup.callback(signal.setitimer, signal.ITIMER_REAL, 0)
                self._on_timer()
            try:
                yield
            except MemoryError:
                raise LimitReached(Status.OUT_OF_MEMORY) from None
        self._check()

    def _on_timer(self, *_: object) -> None:
        # Armed anew each time, so that it cannot fire again while its exception unwinds.
        self._check()
        if sys.platform != "win32":
            signal.setitimer(signal.ITIMER_REAL, _CHECK_INTERVAL)


def unread_result(limit: LimitReached) -> Result:
    reason = f"{format_status(limit.status).capitalize()} while reading the files."
    return Result(limit.status, reason=reason)
