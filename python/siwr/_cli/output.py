"""What the commands' output has in common."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence

from siwr._base.errors import SiwrError
from siwr._engine.status import Status

EXIT_CODES = {
    Status.SOLVED: 0,
    Status.UNSOLVABLE: 11,
    Status.STUCK: 12,
    Status.CYCLE: 12,
    Status.OUT_OF_MEMORY: 22,
    Status.OUT_OF_TIME: 23,
}


def print_json(entries: Mapping[str, object]) -> None:
    import json  # only --json pays for it

    print(json.dumps(entries), flush=True)


def error_object(error: SiwrError) -> dict[str, object]:
    return {"status": "error", "reason": str(error), "exit_code": error.exit_code}


def format_table(rows: Sequence[Sequence[object]], numeric: Collection[int] = ()) -> str:
    """Aligned columns. Those whose places are in `numeric` are aligned to the right."""
    cells = [[str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join(
        "  ".join(
            cell.rjust(widths[place]) if place in numeric else cell.ljust(widths[place])
            for place, cell in enumerate(row)
        ).rstrip()
        for row in cells
    )
