"""What this process can tell of its own memory."""

from __future__ import annotations

import os
import sys
from functools import cache

MIB = 1 << 20
#: Each search has a stack of its own. It is hardly touched, but all of it counts against `ulimit`.
_STACKS = 80 * MIB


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


def _read(*parts: str) -> str:
    try:
        with open(os.path.join(*parts), "rb", buffering=0) as file:
            return file.read().decode(errors="replace")
    except OSError:
        return ""


@cache
def _limited_cgroups(groups: str, mount: str) -> list[tuple[str, str, str]]:
    """Those of this process that limit memory: the folder, the limit's file, and the field of what
    is held. The search for them would take a fifth of a small call, so it is done once."""
    found = []
    for line in _read(groups).splitlines():
        _, controllers, path = [*line.split(":", 2), "", ""][:3]
        if "memory" in controllers.split(","):
            top, limit_file, held_field = (
                os.path.join(mount, "memory"),
                "memory.limit_in_bytes",
                "total_rss",
            )
        elif not controllers:
            top, limit_file, held_field = mount, "memory.max", "anon"
        else:
            continue
        # A limit may be on any group above. In a container, the top one is the container's own.
        names = [name for name in path.split("/") if name]
        for folder in (os.path.join(top, *names[:depth]) for depth in range(len(names) + 1)):
            if _limit_in(folder, limit_file) is not None:
                found.append((folder, limit_file, held_field))
    return found


def _limit_in(folder: str, file: str) -> int | None:
    limit = _read(folder, file).strip()
    return int(limit) if limit.isdigit() and int(limit) < 1 << 60 else None


def _room_in_cgroup(groups: str = "/proc/self/cgroup", mount: str = "/sys/fs/cgroup") -> int:
    """The bytes left under the tightest limit of Docker, Slurm or the like, which kill past it."""
    room = sys.maxsize
    for folder, limit_file, held_field in _limited_cgroups(groups, mount):
        if (limit := _limit_in(folder, limit_file)) is not None:
            # Cached files are not counted, since the system drops them before it kills.
            rows = _read(folder, "memory.stat").splitlines()
            held = dict(row.split()[:2] for row in rows if " " in row).get(held_field)
            room = min(room, max(0, limit - int(held or resident_bytes())))
    return room


def spare_address_space() -> int:
    """A third of what `ulimit` leaves beside the stacks. The tables of a search may take that, and
    as much again for a moment as they double. The last third is for threads."""
    spare = sys.maxsize
    if sys.platform != "win32":
        import resource

        for kind, field in ((resource.RLIMIT_AS, "VmSize"), (resource.RLIMIT_DATA, "VmData")):
            ceiling = resource.getrlimit(kind)[0]
            if ceiling != resource.RLIM_INFINITY:
                room = max(0, ceiling - (_process_status(field) or 0))
                spare = min(spare, (room - min(_STACKS, room // 2)) // 3)
    return spare


def shared_ceiling() -> int:
    """The bytes that all processes of a run can add before the system would kill one."""
    if sys.platform == "win32":
        return sys.maxsize
    return min(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"), _room_in_cgroup()) * 3 // 4


def safe_allocation() -> int:
    """The bytes that can be added before the system would refuse them, or kill the process."""
    return min(shared_ceiling(), spare_address_space())
