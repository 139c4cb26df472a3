"""Time and memory limits, and what this process can tell of its own memory."""

from __future__ import annotations

import math
import os
import sys
import time
from numbers import Real

from siwr._errors import UsageError

MIB = 1 << 20
MAX_WIDTH = 64


class Limits:
    """The limits of one call, counted from now. Memory is what the call adds, in MiB."""

    def __init__(self, time_limit: float | None, memory_limit: float | None) -> None:
        self.started = time.monotonic()
        self._seconds = checked_limit(time_limit, "time limit")
        self._bytes = checked_limit(memory_limit, "memory limit") * MIB
        self._resident_at_start = resident_bytes() if self._bytes < math.inf else 0

    def elapsed(self) -> float:
        return time.monotonic() - self.started

    def seconds_left(self) -> float:
        return self._seconds - self.elapsed()

    def core_bytes(self) -> int:
        """What the core may allocate. It stops short of where the system would kill it."""
        return int(min(self._bytes, _safe_allocation()))

    def has_memory_left(self) -> bool:
        """Whether the whole process has grown by less than the limit."""
        return self._bytes == math.inf or resident_bytes() - self._resident_at_start <= self._bytes


def checked_limit(limit: float | None, what: str) -> float:
    if limit is None:
        return math.inf
    if isinstance(limit, bool) or not isinstance(limit, Real) or not 0 <= limit <= math.inf:
        raise UsageError(f"a {what} is a number from 0 up, not {limit!r}")
    return float(limit) if limit < sys.maxsize else math.inf


def checked_width(width: int) -> int:
    if isinstance(width, bool) or not hasattr(width, "__index__") or not 0 <= width <= MAX_WIDTH:
        raise UsageError(f"a width is a whole number from 0 to {MAX_WIDTH}, not {width!r}")
    return int(width)


def checked_widths(least: int, greatest: int | None) -> tuple[int, int | None]:
    if greatest is not None and checked_width(least) > checked_width(greatest):
        raise UsageError(f"the least width, {least}, is above the greatest, {greatest}")
    return checked_width(least), None if greatest is None else int(greatest)


def _process_status(field: str) -> int | None:
    """A size in bytes from Linux's account of this process."""
    try:
        with open("/proc/self/status", "rb") as status:
            return int(status.read().partition(f"{field}:".encode())[2].split()[0]) * 1024
    except (OSError, IndexError):
        return None


def peak_bytes() -> int:
    """The most memory that this process has held, or 0 where the system does not say."""
    peak = _process_status("VmHWM")
    if peak is None and sys.platform != "win32":
        import resource

        unit = 1 if sys.platform == "darwin" else 1024
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit
    return peak or 0


def resident_bytes() -> int:
    return _process_status("VmRSS") or peak_bytes()


def _safe_allocation() -> int:
    safe = sys.maxsize
    if sys.platform != "win32":
        import resource

        safe = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") * 3 // 4
        for kind, field in ((resource.RLIMIT_AS, "VmSize"), (resource.RLIMIT_DATA, "VmData")):
            ceiling = resource.getrlimit(kind)[0]
            if ceiling != resource.RLIM_INFINITY:
                # A table that grows holds its old and its doubled self for a moment.
                safe = min(safe, max(0, ceiling - (_process_status(field) or 0)) // 3)
    return safe
