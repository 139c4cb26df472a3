"""The command line's limits, which cover the whole process and so the reading of files too."""

from __future__ import annotations

import contextlib
import math
import signal
import sys
import threading
from collections.abc import Callable, Iterator

from siwr._engine.limits import Limit, LimitReached, Limits
from siwr._engine.status import Status, format_status
from siwr._solve.result import Result

_CHECK_INTERVAL = 0.02


@contextlib.contextmanager
def ending_time_on_signals(notify: Callable[[], object]) -> Iterator[None]:
    """Take as the end of the time SIGTERM, with which Lab, Slurm and Docker end a run, and SIGXCPU,
    which `ulimit -t` causes."""
    if sys.platform == "win32" or threading.current_thread() is not threading.main_thread():
        yield
        return

    def end_time(*_: object) -> None:
        Limits.time_is_up = True
        notify()

    previous = {kind: signal.signal(kind, end_time) for kind in (signal.SIGTERM, signal.SIGXCPU)}
    try:
        yield
    finally:
        # They may come again, and must not end a process that is writing its answer.
        for kind, handler in previous.items():
            signal.signal(kind, signal.SIG_IGN if Limits.time_is_up else handler)
        Limits.time_is_up = False


@contextlib.contextmanager
def _unreported_limits() -> Iterator[None]:
    """Python would print a limit that interrupts a destructor, although it is raised again."""
    report = sys.unraisablehook

    def report_others(ignored: sys.UnraisableHookArgs) -> None:
        if not isinstance(ignored.exc_value, LimitReached):
            report(ignored)

    sys.unraisablehook = report_others
    try:
        yield
    finally:
        sys.unraisablehook = report


class Budget(Limits):
    """Seconds from `started` on the monotonic clock, and MiB of all resident memory."""

    def __init__(self, time_limit: Limit, memory_limit: Limit, started: float) -> None:
        super().__init__(time_limit, memory_limit)
        self._started = started
        self._resident_at_start = 0
        self._is_enforced = False

    @contextlib.contextmanager
    def watching_signals(self) -> Iterator[None]:
        with ending_time_on_signals(self._on_signal):
            yield

    def _on_signal(self) -> None:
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
                outer.enter_context(_unreported_limits())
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
