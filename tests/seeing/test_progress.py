"""The progress line, on a pseudo-terminal."""

import contextlib
import os
import re
import signal
import subprocess
import sys

import pytest

from support.processes import SIWR

termios = pytest.importorskip("termios")


@pytest.fixture
def long_run(tmp_path):
    """IW on a goal of 40 independent atoms, with a feature to show."""
    objects = [f"o{number}" for number in range(40)]
    (tmp_path / "d").write_text(
        "(define (domain d) (:predicates (p ?x)) (:action a :parameters (?x) :effect (p ?x)))"
    )
    goal = " ".join(f"(p {name})" for name in objects)
    (tmp_path / "p").write_text(
        f"(define (problem q) (:domain d) (:objects {' '.join(objects)}) (:goal (and {goal})))"
    )
    (tmp_path / "s").write_text("feature 数量 = count(p[0])", encoding="utf-8")
    files = [tmp_path / "d", tmp_path / "p", "--sketch", tmp_path / "s"]
    return [*SIWR, "solve", *files, "--memory-limit", "1000", "--time-limit"]


def on_terminal(command, columns, interrupt_at=None):
    """The exit code, and what went to stderr. Ctrl-C comes once `interrupt_at` has shown."""
    import fcntl
    import struct

    screen, terminal = os.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 24, columns, 0, 0))
    with subprocess.Popen(
        command,
        stdout=subprocess.DEVNULL,
        stderr=terminal,
        env={**os.environ, "PYTHONIOENCODING": "utf-8"},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(terminal)
        shown = b""
        with open(screen, "rb", buffering=0) as reader, contextlib.suppress(OSError):
            while chunk := reader.read(4096):
                shown += chunk
                if interrupt_at and interrupt_at.encode() in shown:
                    process.send_signal(signal.SIGINT)
                    interrupt_at = None
    return process.returncode, shown.decode()


def visible_lines(text):
    lines = []
    for line in text.split("\n"):
        visible = ""
        for stroke in line.replace("数量", "wide").split("\r"):
            visible = stroke + visible[len(stroke) :]
        lines.append(visible.rstrip())
    return lines


def test_a_terminal_sees_the_search_and_keeps_nothing(long_run):
    code, shown = on_terminal([*long_run, "30"], 80, interrupt_at="数量=0")
    assert re.search(r"\rsearching [\d.]+s  0 subproblems  [\d,]+ nodes  数量=0", shown)
    assert (code, visible_lines(shown)) == (130, ["siwr: interrupted", ""])


def test_a_terminal_sees_a_check_too(long_run, tmp_path):
    command = [*SIWR, "check", "none", tmp_path / "d", tmp_path / "p", "--time-limit", "30"]
    code, shown = on_terminal(command, 80, interrupt_at="checking")
    assert (code, visible_lines(shown)) == (130, ["siwr: interrupted", ""])


@pytest.mark.parametrize("columns", [1, 8, 16, 21, 22, 30])
def test_the_line_never_wraps(columns):
    program = """
import time
from siwr._cli.progress import ProgressLine
with ProgressLine("searching") as line:
    line.details("数量", "a\\x1b[2J\\n", "x" * 200)
    time.sleep(0.5)
"""
    code, shown = on_terminal([sys.executable, "-c", program], columns)
    assert (code, visible_lines(shown)) == (0, [""])
    assert "searching"[: columns - 1] in shown
    assert "\x1b" not in shown
    assert max(map(len, shown.replace("数量", "wide").split("\r"))) < columns


def test_printing_takes_the_line_away():
    program = """
import sys, time
from siwr._cli.progress import ProgressLine
with ProgressLine("searching") as line:
    time.sleep(0.5)
    with line.paused():
        time.sleep(0.2)
        print("done", file=sys.stderr)
"""
    shown = on_terminal([sys.executable, "-c", program], 80)[1]
    assert "searching" in shown
    assert visible_lines(shown) == ["done", ""]


def test_off_a_terminal_stderr_stays_empty(long_run):
    process = subprocess.run([*long_run, "1"], capture_output=True)
    assert (process.returncode, process.stderr) == (23, b"")


def test_a_plain_run_imports_none_of_the_views(lamps):
    program = "import sys, siwr._cli; siwr._cli.main(); print(*sys.modules, file=sys.stderr)"
    process = subprocess.run(
        [sys.executable, "-c", program, "solve", *lamps], capture_output=True, text=True
    )
    modules = set(process.stderr.split())
    assert "siwr._cli.solve" in modules
    assert not modules & {
        "siwr._report",
        "siwr._cli.trace",
        "siwr._engine.lowering.simulator",
        "html",
    }
