"""The command line. Each command is a module with `run(arguments) -> exit code`."""

from __future__ import annotations

import atexit
import errno
import gc
import os
import sys
import time
import warnings
from collections.abc import Sequence
from importlib import import_module

from siwr._base.errors import InputWarning, SiwrError, UsageError
from siwr._cli.inputs import one_file

_OUT_OF_MEMORY = 22
_INTERRUPTED = 130
_BROKEN_PIPE = 141


def program() -> int:
    """`main` as a process of its own, which need not spend time on collecting its garbage."""
    gc.set_threshold(200_000)
    code = main()
    if sys.gettrace() is None:  # a coverage tool has its own work to do at the exit
        atexit.register(_end_process, code)
    return code


def _end_process(code: int) -> None:
    """Taking the interpreter apart would add a twentieth to a small command."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        stream.flush()
    os._exit(code)


def main(words: Sequence[str] | None = None) -> int:
    words = sys.argv[1:] if words is None else words
    try:
        code = _run(words)
        sys.stdout.flush()
    except MemoryError:
        print("siwr: out of memory", file=sys.stderr)
        return _told_to_lab(_OUT_OF_MEMORY, words)
    except KeyboardInterrupt:
        print("siwr: interrupted", file=sys.stderr)
        return _INTERRUPTED
    except OSError as error:
        # This keeps Python's last flush from failing too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if _is_closed_pipe(error):  # the reader has gone, as `head` does
            return _BROKEN_PIPE
        print(f"siwr: error: {error}", file=sys.stderr)
        return UsageError.exit_code
    return code


def _run(words: Sequence[str]) -> int:
    started = time.monotonic()
    # A command line that cannot be parsed gets its answer in JSON too.
    wants_json = "--json" in words
    try:
        from siwr._cli.arguments import parse_arguments

        _tolerate_any_name()
        arguments = parse_arguments(words)
        arguments.started = started
        wants_json = getattr(arguments, "json", False)
        if getattr(arguments, "sketch", None):
            arguments.sketch = one_file(arguments.sketch)
        with warnings.catch_warnings():
            warnings.simplefilter("default", InputWarning)
            warnings.showwarning = _show_warning
            code: int = import_module(f"siwr._cli.{arguments.command}").run(arguments)
    except SiwrError as error:
        print(f"siwr: error: {error}", file=sys.stderr)
        if wants_json:
            from siwr._cli.output import error_object, print_json

            print_json(error_object(error))
        return _told_to_lab(error.exit_code, words)
    return code


def _told_to_lab(code: int, words: Sequence[str]) -> int:
    """Downward Lab reads a planner's exit code from its output."""
    if [*words[:1]] == ["solve"] and "--json" not in words:
        print(f"search exit code: {code}")
    return code


def _show_warning(message: object, *_: object, **__: object) -> None:
    print(f"siwr: warning: {message}", file=sys.stderr)


def _is_closed_pipe(error: OSError) -> bool:
    """Windows reports one as an invalid argument."""
    is_windows_kind = sys.platform == "win32" and error.errno == errno.EINVAL
    return isinstance(error, BrokenPipeError) or is_windows_kind


def _tolerate_any_name() -> None:
    """A name that the terminal's encoding lacks is escaped, and does not end the run."""
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")
