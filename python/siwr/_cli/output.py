"""What the commands' output has in common."""

from __future__ import annotations

import contextlib
import os
import re
import sys
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence

from siwr._base.errors import SiwrError
from siwr._base.hints import TYPE_CHECKING, Any, TypeVar
from siwr._engine.limits import finished_before
from siwr._engine.status import Status

if TYPE_CHECKING:
    from siwr._solve.result import Result

_Finished = TypeVar("_Finished")

#: A table wraps its last column down to the first width, and cuts the others down to the second.
_NARROWEST_TEXT, _NARROWEST_NAME = 20, 8

EXIT_CODES = {
    Status.SOLVED: 0,
    Status.UNSOLVABLE: 11,
    Status.STUCK: 12,
    Status.CYCLE: 12,
    Status.OUT_OF_MEMORY: 22,
    Status.OUT_OF_TIME: 23,
    Status.INTERRUPTED: 130,
}


def as_json(entries: Mapping[str, object]) -> str:
    import json  # only --json pays for it

    return json.dumps(entries)


def print_json(entries: Mapping[str, object]) -> None:
    print(as_json(entries), flush=True)


def error_object(error: SiwrError) -> dict[str, object]:
    return {"status": "error", "reason": str(error), "exit_code": error.exit_code}


@contextlib.contextmanager
def showing_finished(kind: type[_Finished], show: Callable[[_Finished], object]) -> Iterator[None]:
    """After a Ctrl-C in the block, show what had been finished before passing it on."""
    try:
        yield
    except KeyboardInterrupt as interrupt:
        finished = finished_before(interrupt)
        if isinstance(finished, kind):
            show(finished)
        raise


def as_flags(text: str) -> str:
    """Advice that names the arguments of `solve`, in the words of the command line."""
    return re.sub(
        r'\b(max_width|search)="?([\w-]+)"?', lambda m: f"--{m[1].replace('_', '-')} {m[2]}", text
    )


def result_object(result: Result) -> dict[str, Any]:
    entries = result.to_dict()
    return entries | {"reason": as_flags(entries["reason"])} if "reason" in entries else entries


def terminal_columns() -> int:
    """The room for a table. A file or a pipe has no end, unless COLUMNS gives one."""
    if not sys.stdout.isatty() and not os.environ.get("COLUMNS", "").isdecimal():
        return sys.maxsize
    import shutil  # only a table pays for it

    return shutil.get_terminal_size().columns


def format_table(
    rows: Sequence[Sequence[object]], numeric: Collection[int] = (), room: int = sys.maxsize
) -> str:
    """Aligned columns. Those whose places are in `numeric` are aligned to the right.

    To fit the `room`, the last column goes on in further lines, and then the widest others are cut.
    """
    cells = [[str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    gaps, least = 2 * (len(widths) - 1), min(widths[-1], _NARROWEST_TEXT)
    texts = [place for place in range(len(widths) - 1) if place not in numeric]
    while texts and sum(widths[:-1]) + gaps + least > room:
        widest = max(texts, key=widths.__getitem__)
        if widths[widest] <= _NARROWEST_NAME:
            break
        widths[widest] -= 1
    indent = sum(widths[:-1]) + gaps
    widths[-1] = max(min(widths[-1], room - indent), min(least, _NARROWEST_NAME))
    lines = []
    for *others, last in cells:
        first, *further = _wrapped(last, widths[-1])
        aligned = (
            cell.rjust(width) if place in numeric else shortened(cell, width).ljust(width)
            for place, (cell, width) in enumerate(zip([*others, first], widths, strict=True))
        )
        lines += ["  ".join(aligned).rstrip(), *(" " * indent + line for line in further)]
    return "\n".join(lines)


def shortened(text: str, width: int) -> str:
    """Its end is kept, which tells names and paths apart."""
    return text if len(text) <= width else "..." + text[len(text) - max(width - 3, 0) :]


def _wrapped(text: str, width: int) -> list[str]:
    if len(text) <= width:
        return [text]
    import textwrap

    return textwrap.wrap(text, width, break_on_hyphens=False) or [""]
