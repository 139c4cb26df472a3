"""Runs a command under limits, and measures it."""

import os
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from benches import BenchmarkError

MIB = 1 << 20
LAUNCHER = Path(__file__).with_name("launcher.py")


@dataclass(frozen=True)
class Limits:
    seconds: float
    mib: int


@dataclass(frozen=True)
class Measurement:
    exit_code: int
    timed_out: bool
    wall_seconds: float
    cpu_seconds: float
    peak_mib: float
    output: str

    @property
    def last_line(self) -> str:
        return self.output.strip().rpartition("\n")[2].strip()[:200]


def measure(command: Sequence[str], limits: Limits, log: Path) -> Measurement:
    """Runs `command` in the folder of `log`, which receives all that it prints."""
    arguments = [str(limits.seconds), str(limits.mib * MIB), log.name, *command]
    with subprocess.Popen(
        [sys.executable, "-I", "-S", str(LAUNCHER), *arguments],
        cwd=log.parent,
        # Some peers load numpy, whose idle threads would count against the memory limit.
        env={"OPENBLAS_NUM_THREADS": "1", **os.environ},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
    ) as launcher:
        try:
            report, _ = launcher.communicate()
        finally:
            launcher.terminate()  # On an interrupt, it takes the command's group with it.
    if launcher.returncode != 0:
        raise BenchmarkError(f"could not measure {command[0]}")
    code, timed_out, wall, cpu, peak = map(float, report.split())
    output = log.read_text(errors="replace")
    return Measurement(int(code), bool(timed_out), wall, cpu, peak / MIB, output)
