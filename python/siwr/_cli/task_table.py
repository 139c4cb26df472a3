"""The table that `siwr solve` prints for many problems."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Any

from siwr._cli.output import shortened
from siwr._engine.status import SIW_R

#: Each column of numbers, with its JSON key and its format.
_NUMBERS = {
    "length": ("length", ""),
    "cost": ("cost", ""),
    "width": ("max_width", ""),
    "expanded": ("expanded", ""),
    "seconds": ("total_seconds", ".2f"),
}
#: The columns that a narrow terminal does without, in that order.
_DISPENSABLE = ("expanded", "width", "plan", "cost", "search")
#: Paths are cut to this before columns go.
_SHORT_PATH = 24


class TaskTable:
    """Its widths are fixed beforehand, so that each row can be printed when it is known."""

    def __init__(self, problems: Sequence[str], plan_files: Sequence[str], room: int) -> None:
        longest = max(map(len, ["problem", *problems]))
        widths = {
            "problem": min(longest, _SHORT_PATH),
            "status": len("out_of_memory"),
            "search": len("best-first"),
        }
        widths |= dict.fromkeys(_NUMBERS, 8) | {"plan": max(map(len, ["plan", *plan_files]))}

        def spare() -> int:
            return room - sum(widths.values()) - 2 * (len(widths) - 1)

        for heading in _DISPENSABLE:
            if spare() < 0:
                del widths[heading]
        widths["problem"] = min(longest, max(len("problem"), widths["problem"] + spare()))
        self._widths = widths
        self._statuses: Counter[str] = Counter()
        self._sketches: Counter[str] = Counter()

    def print_row(self, entries: dict[str, Any]) -> None:
        if not self._statuses:
            self._print({heading: heading for heading in self._widths})
        self._statuses[entries["status"]] += 1
        if "sketch" in entries and entries["search"] == SIW_R:
            self._sketches[entries["sketch"]] += 1
        numbers = {
            name: format(entries[key], how)
            for name, (key, how) in _NUMBERS.items()
            if key in entries
        }
        self._print(entries | numbers | {"plan": entries.get("plan_file", "-")})

    def print_summary(self, advice: Sequence[str]) -> None:
        print()
        if self._sketches:
            print(f"Sketch: {_tally(self._sketches)}")
        for line in advice:
            print(line)
        failures = Counter(
            {status: n for status, n in self._statuses.items() if status != "solved"}
        )
        others = f" Not solved: {_tally(failures)}." if failures else ""
        print(f"Solved {self._statuses['solved']} of {self._statuses.total()}.{others}")

    def _print(self, row: dict[str, Any]) -> None:
        cells = (
            row.get(name, "-").rjust(width)
            if name in _NUMBERS
            else shortened(row.get(name, "-"), width).ljust(width)
            for name, width in self._widths.items()
        )
        print("  ".join(cells).rstrip(), flush=True)


def _tally(counts: Counter[str]) -> str:
    return ", ".join(f"{name} ({count})" for name, count in counts.items())
