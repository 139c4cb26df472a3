"""Runs one command under limits: launcher.py SECONDS BYTES LOG COMMAND...

Prints the exit code, whether time ran out, wall seconds, CPU seconds and peak bytes.

A child inherits its parent's resident size as its `ru_maxrss`, even across exec. So planners
are forked from this process, which imports almost nothing, and not from the benchmark.
"""

import os
import resource
import signal
import sys
import time

PR_SET_CHILD_SUBREAPER = 36
MAXRSS_UNIT = 1 if sys.platform == "darwin" else 1024


def adopt_orphans() -> None:
    """Without this, the time and memory of a killed driver's children would go uncounted."""
    if sys.platform == "linux":
        import ctypes

        ctypes.CDLL(None).prctl(PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)


def spawn(command: list[str], memory: int, log: str) -> int:
    output = os.open(log, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o666)
    child = os.fork()
    if child:
        return child
    try:
        os.setpgid(0, 0)  # Not a session, which Linux would schedule regardless of nice.
        os.dup2(output, 1)
        os.dup2(output, 2)
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
        os.execvp(command[0], command)
    except (OSError, ValueError) as error:
        os.write(2, f"cannot run {command[0]}: {error}\n".encode())
    finally:
        os._exit(127)


def kill_group(leader: int) -> None:
    try:
        os.killpg(leader, signal.SIGKILL)
    except (ProcessLookupError, PermissionError):  # The group has ended; macOS says the latter.
        return


def reap_group(leader: int) -> list[resource.struct_rusage]:
    usages = []
    try:
        while True:
            usages.append(os.wait4(-leader, 0)[2])
    except ChildProcessError:
        return usages


def main() -> None:
    seconds, memory, log, *command = sys.argv[1:]
    adopt_orphans()
    start = time.perf_counter()
    leader = spawn(command, int(memory), log)
    for stop in (signal.SIGALRM, signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(stop) != signal.SIG_IGN:  # nohup must keep working.
            signal.signal(stop, lambda *_: kill_group(leader))
    signal.setitimer(signal.ITIMER_REAL, float(seconds), 0.1)
    _, status, usage = os.wait4(leader, 0)
    wall = time.perf_counter() - start
    signal.setitimer(signal.ITIMER_REAL, 0)
    kill_group(leader)
    usages = [usage, *reap_group(leader)]
    cpu = sum(usage.ru_utime + usage.ru_stime for usage in usages)
    peak = max(usage.ru_maxrss for usage in usages) * MAXRSS_UNIT
    print(os.waitstatus_to_exitcode(status), int(wall >= float(seconds)), wall, cpu, peak)


if __name__ == "__main__":
    main()
