"""One line on the terminal that shows how far long work has come."""

from __future__ import annotations

import contextlib
import os
import sys
import threading
import time
from collections.abc import Iterator, Sequence

from siwr._base.text import counted
from siwr._engine.status import SIW_R, Progress
from siwr._engine.values import format_value

#: Work that ends sooner than this shows nothing.
_QUIET_SECONDS = 0.3
_REDRAW_SECONDS = 0.1
_USUAL_COLUMNS = 80


class ProgressLine:
    """Shows `PHASE TIME  DETAIL ...` on stderr inside a `with` block, and leaves nothing behind.

    A thread draws it, so the clock runs even in work that reports nothing. Off a terminal there is
    no thread and no output.
    """

    def __init__(self, phase: str, started: float | None = None) -> None:
        self._started = time.monotonic() if started is None else started
        self._phase = phase
        self._details: Sequence[str] = ()
        self._drawn_columns = 0
        self._drawing = threading.RLock()
        self._done = threading.Event()

    def __enter__(self) -> ProgressLine:
        if sys.stderr is not None and sys.stderr.isatty():
            # Under a tight memory limit there may be no room for a thread.
            with contextlib.suppress(RuntimeError):
                threading.Thread(target=self._keep_drawing, daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        with self.paused():
            self._done.set()

    def phase(self, phase: str) -> None:
        """Name the work that begins now."""
        self._details, self._phase = (), phase

    def details(self, *details: str) -> None:
        """Set what follows the time. A narrow terminal loses the last ones first."""
        self._details = details

    def on_progress(self, progress: Progress) -> None:
        """The callback for `solve`."""
        if progress.cost is not None:
            self._details, self._phase = [f"cost {progress.cost:,}"], "improving"
            return
        if progress.search != SIW_R:
            estimate = [f"estimate {progress.estimate}"] * (progress.estimate is not None)
            self.details(
                *_learning(progress), progress.search, counted(progress.expanded, "node"), *estimate
            )
            return
        self.details(
            counted(progress.subproblems, "subproblem"),
            counted(progress.expanded, "node"),
            *(f"{name}={format_value(value)}" for name, value in progress.values.items()),
        )

    @contextlib.contextmanager
    def paused(self) -> Iterator[None]:
        """Take the line away while the block prints."""
        with self._drawing:
            self._erase()
            yield

    def _keep_drawing(self) -> None:
        delay = _QUIET_SECONDS
        while not self._done.wait(delay):
            delay = _REDRAW_SECONDS
            with self._drawing, contextlib.suppress(OSError):
                if not self._done.is_set() and _is_in_foreground():
                    self._draw()

    def _draw(self) -> None:
        clock = _format_seconds(time.monotonic() - self._started)
        room = _room()
        line, columns = _fit([f"{self._phase} {clock}", *self._details], room)
        # Spaces rub out the old line on every terminal, also one without escape codes.
        rest = " " * (min(self._drawn_columns, room) - columns)
        self._drawn_columns = columns
        # The cursor waits at the left, where the echo of Ctrl-C cannot make the line wrap.
        print(f"\r{line}{rest}\r", end="", file=sys.stderr, flush=True)

    def _erase(self) -> None:
        if self._drawn_columns:
            with contextlib.suppress(OSError):
                blank = " " * min(self._drawn_columns, _room())
                print(f"\r{blank}\r", end="", file=sys.stderr, flush=True)
            self._drawn_columns = 0


def _room() -> int:
    """All columns but the last, in which some terminals wrap."""
    return (os.get_terminal_size(sys.stderr.fileno()).columns or _USUAL_COLUMNS) - 1


def _is_in_foreground() -> bool:
    """A job in the background would write over the shell's prompt."""
    with contextlib.suppress(OSError):
        if sys.platform != "win32":
            return os.tcgetpgrp(sys.stderr.fileno()) in (0, os.getpgrp())
    return True


def _format_seconds(seconds: float) -> str:
    minutes, rest = divmod(int(seconds), 60)
    return f"{minutes}m{rest:02}s" if minutes else f"{seconds:.1f}s"


def _fit(fields: Sequence[str], room: int) -> tuple[str, int]:
    """As many whole fields as there is room for, and their columns. Only the first is ever cut."""
    line = _printable(fields[0])[: max(room, 0)]
    while line and _columns(line) > room:
        line = line[:-1]
    for field in fields[1:]:
        longer = f"{line}  {_printable(field)}"
        if _columns(longer) > room:
            break
        line = longer
    return line, _columns(line)


def _printable(text: str) -> str:
    encoding = sys.stderr.encoding
    text = text.encode(encoding, "replace").decode(encoding)
    return "".join(character if character.isprintable() else "?" for character in text)


def _columns(text: str) -> int:
    import unicodedata  # only a line that is drawn pays for it

    return sum(1 + (unicodedata.east_asian_width(character) in "WF") for character in text)


def _learning(progress: Progress) -> list[str]:
    if progress.learning is None:
        return []
    rounds, rules, is_trying = progress.learning
    if is_trying:
        return [f"trying a learned sketch of {counted(rules, 'rule')}"]
    return [f"learning a sketch, round {rounds + 1}"]
