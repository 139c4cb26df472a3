"""The tables of a report, in Markdown."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from statistics import fmean

from benches.rows import Row

SUMMARY: list[tuple[str, str, Callable[[list[float]], float], str]] = [
    ("slowest s", "wall_seconds", max, ".2f"),
    ("wall s", "wall_seconds", sum, ".2f"),
    ("CPU s", "cpu_seconds", sum, ".2f"),
    ("search s", "search_seconds", sum, ".4f"),
    ("avg width", "average_width", fmean, ".2f"),
    ("paper width", "paper_width", fmean, ".2f"),
    ("max width", "max_width", max, "d"),
    ("length", "length", sum, "d"),
    ("peak MiB", "peak_mib", max, ".0f"),
]
RATIOS: list[tuple[str, str, Callable[[list[float]], float]]] = [
    ("wall", "wall_seconds", sum),
    ("CPU", "cpu_seconds", sum),
    ("search", "search_seconds", sum),
    ("generated", "generated", sum),
    ("length", "length", sum),
    ("cost", "cost", sum),
    ("peak memory", "peak_mib", max),
]


def planner_names(rows: Sequence[Row]) -> list[str]:
    return list(dict.fromkeys(row.planner for row in rows))


def summary_table(rows: Sequence[Row]) -> str:
    """The paper's table. Each planner's figures are over the tasks that it solved."""
    lines = []
    for domain, planner, runs in _groups(rows):
        solved = [row for row in runs if row.solved]
        line = [domain, planner, f"{len(solved)}/{len(runs)}"]
        for _, column, combine, style in SUMMARY:
            values = [value for row in solved if (value := getattr(row, column)) is not None]
            line.append(format(combine(values), style) if values else "-")
        failures = Counter(row.status for row in runs if not row.solved)
        line.append(", ".join(f"{count} {status}" for status, count in sorted(failures.items())))
        lines.append(line)
    titles = [title for title, *_ in SUMMARY]
    return _markdown(["domain", "planner", "solved", *titles, "failures"], lines)


def ratio_table(rows: Sequence[Row], baseline: str) -> str:
    """Each planner's totals over the baseline's, on the tasks that both solved."""
    theirs = {row.task: row for row in rows if row.planner == baseline and row.solved}
    lines = []
    for domain, planner, runs in _groups(rows):
        if planner != baseline:
            pairs = [(row, theirs[row.task]) for row in runs if row.solved and row.task in theirs]
            ratios = [_ratio(pairs, column, combine) for _, column, combine in RATIOS]
            lines.append([domain, planner, str(len(pairs)), *ratios])
    return _markdown(["domain", "planner", "both solve", *(title for title, *_ in RATIOS)], lines)


def _groups(rows: Sequence[Row]) -> Iterator[tuple[str, str, list[Row]]]:
    domains = sorted({row.domain for row in rows})
    parts = [(domain, [row for row in rows if row.domain == domain]) for domain in domains]
    for domain, part in [*parts, ("total", list(rows))]:
        for planner in planner_names(rows):
            if runs := [row for row in part if row.planner == planner]:
                yield domain, planner, runs


def _ratio(
    pairs: list[tuple[Row, Row]], column: str, combine: Callable[[list[float]], float]
) -> str:
    values = [(getattr(ours, column), getattr(theirs, column)) for ours, theirs in pairs]
    known = [pair for pair in values if None not in pair]
    if not any(theirs for _, theirs in known):
        return "-"
    ratio = combine([ours for ours, _ in known]) / combine([theirs for _, theirs in known])
    return f"1/{1 / ratio:.1f}" if 0 < ratio < 0.5 else f"{ratio:.2f}"


def _markdown(header: list[str], lines: list[list[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(header, *lines, strict=True)]
    is_text = [title in ("domain", "planner", "failures") for title in header]
    columns = list(zip(widths, is_text, strict=True))
    rule = ["-" * width if text else "-" * (width - 1) + ":" for width, text in columns]

    def render(line: list[str]) -> str:
        cells = (
            cell.ljust(width) if text else cell.rjust(width)
            for cell, (width, text) in zip(line, columns, strict=True)
        )
        return f"| {' | '.join(cells)} |"

    return "\n".join(map(render, [header, rule, *lines]))
