"""The command line's limits, which cover the whole process and so the reading of files too."""

from __future__ import annotations

import contextlib
import math
import signal
import sys
import threading
from collections.abc import Iterator

from siwr._engine.limits import Limit, LimitReached, Limits
from siwr._engine.status import Status, format_status
from siwr._solve.result import Result

_CHECK_INTERVAL = 0.02


class Budget(Limits):
    """Seconds from `started` on the monotonic clock, and MiB of all resident memory."""

    def __init__(self, time_limit: Limit, memory_limit: Limit, started: float) -> None:
        super().__init__(time_limit, memory_limit)
        self._started = started
        self._resident_at_start = 0
        self._is_enforced = False

    @contextlib.contextmanager
    def watching_cpu_time(self) -> Iterator[None]:
        """Take SIGXCPU, which `ulimit -t` and Downward Lab cause, as the end of the time."""
        if sys.platform == "win32" or threading.current_thread() is not threading.main_thread():
            yield
            return
        previous = signal.signal(signal.SIGXCPU, self._on_cpu_limit)
        try:
            yield
        finally:
            # It comes again each second, and must not end a process that is writing its answer.
            signal.signal(signal.SIGXCPU, signal.SIG_IGN if Limits.cpu_is_spent else previous)
            Limits.cpu_is_spent = False

    def _on_cpu_limit(self, *_: object) -> None:
        Limits.cpu_is_spent = True
        if self._is_enforced:
            self._on_timer()

    @contextlib.contextmanager
    def enforced(self) -> Iterator[None]:
        """Interrupt the block with `LimitReached`. Windows has no timer, so only after it."""
        with contextlib.ExitStack() as outer, contextlib.ExitStack() as inner:
            self.check()
            is_limited = min(self._seconds, self._mib) < math.inf
            on_main_thread = threading.current_thread() is threading.main_thread()
            if sys.platform != "win32" and is_limited and on_main_thread:
                previous = signal.signal(signal.SIGALRM, self._on_timer)
                outer.callback(signal.signal, signal.SIGALRM, previous)
                # Twice, since the timer can interrupt its own stopping.
                for cleanup in (outer, inner):
                    cleanup.callback(signal.setitimer, signal.ITIMER_REAL, 0)
                signal.setitimer(signal.ITIMER_REAL, _CHECK_INTERVAL, _CHECK_INTERVAL)
            outer.callback(setattr, self, "_is_enforced", False)
            self._is_enforced = True
            try:
                yield
            except MemoryError:
                raise LimitReached(Status.OUT_OF_MEMORY) from None
        self.check()

    def _on_timer(self, *_: object) -> None:
        # A destructor swallows exceptions, so this raises again unless the last one is unwinding.
        if not isinstance(sys.exc_info()[1], LimitReached):
            self.check()


def unread_result(limit: LimitReached) -> Result:
    reason = f"{format_status(limit.status).capitalize()} while reading the files."
    return Result(limit.status, reason=reason)
