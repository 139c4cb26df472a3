"""One row of results a run, and the CSV files that hold them."""

import csv
from collections.abc import Iterable
from dataclasses import asdict, dataclass, fields
from pathlib import Path
from typing import Any, get_args

from benches import BenchmarkError


@dataclass(frozen=True)
class Row:
    planner: str
    domain: str
    task: str
    status: str
    wall_seconds: float
    cpu_seconds: float
    peak_mib: float
    search_seconds: float | None = None
    length: int | None = None
    cost: float | None = None
    expanded: int | None = None
    generated: int | None = None
    average_width: float | None = None
    paper_width: float | None = None
    max_width: int | None = None
    sketch: str | None = None
    exit_code: int | None = None
    time_limit: float | None = None
    memory_limit: int | None = None
    note: str | None = None

    @property
    def solved(self) -> bool:
        return self.status == "solved"


def record(rows: Iterable[Row], path: Path) -> Iterable[Row]:
    """Passes each row on once it is in the file, so that an interrupted run loses nothing."""
    path.parent.mkdir(parents=True, exist_ok=True)
    if path.exists():
        raise BenchmarkError(f"{path} exists; remove it or name another file")
    with path.open("x", newline="", encoding="utf-8", buffering=1) as file:
        writer = csv.DictWriter(file, [field.name for field in fields(Row)], lineterminator="\n")
        writer.writeheader()
        for row in rows:
            writer.writerow({column: _cell(value) for column, value in asdict(row).items()})
            yield row


def read_rows(paths: Iterable[Path]) -> list[Row]:
    """The rows of all files. A later run of a planner on a task replaces an earlier one."""
    rows = {}
    for path in paths:
        with path.open(newline="", encoding="utf-8-sig", errors="replace") as file:
            reader = csv.DictReader(file)
            try:
                for cells in reader:
                    row = _parse(cells)
                    rows[row.planner, row.task] = row
            except (TypeError, ValueError, csv.Error) as error:
                raise BenchmarkError(
                    f"{path}, line {reader.line_num}: not a row of results ({error})"
                ) from None
    if not rows:
        raise BenchmarkError("there are no results to report")
    return list(rows.values())


def _cell(value: Any) -> Any:
    return f"{value:.6g}" if isinstance(value, float) else value


def _parse(cells: dict[str, str]) -> Row:
    values = {}
    for field in fields(Row):
        convert: Any = (*get_args(field.type), field.type)[0]
        if cells.get(field.name):
            values[field.name] = convert(cells[field.name])
    return Row(**values)
