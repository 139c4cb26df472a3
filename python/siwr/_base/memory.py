"""What this process can tell of its own memory."""

from __future__ import annotations

import os
import sys

MIB = 1 << 20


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


def safe_allocation() -> int:
    """The bytes that can be added before the system would refuse them, or kill the process."""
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
