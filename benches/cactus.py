"""The cactus plot: how many tasks each planner solves within a given time."""

from collections.abc import Sequence
from itertools import cycle
from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

from benches import BenchmarkError
from benches.rows import Row
from benches.tables import planner_names


def draw_cactus(rows: Sequence[Row], path: Path) -> None:
    figure = Figure(figsize=(7.5, 4), layout="constrained")
    axes = figure.subplots()
    start = min(row.wall_seconds for row in rows) / 1.5
    end = max(max(row.wall_seconds, row.time_limit or 0) for row in rows)
    for planner, style in zip(planner_names(rows), cycle(["-", "--", "-.", ":"])):
        times = sorted(row.wall_seconds for row in rows if row.planner == planner and row.solved)
        counts = [*range(len(times) + 1), len(times)]
        label = f"{planner} ({len(times)})"
        axes.step([start, *times, end], counts, where="post", linestyle=style, label=label)
    tasks = len({row.task for row in rows})
    axes.set(xscale="log", xlim=(start, end), ylim=(0, tasks * 1.03))
    axes.set(xlabel="wall seconds, whole process", ylabel=f"tasks solved, of {tasks}")
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 3)))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    axes.grid(alpha=0.3)
    figure.legend(loc="outside right upper", frameon=False)
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        figure.savefig(path, dpi=150)
    except ValueError as error:
        raise BenchmarkError(f"cannot draw {path}: {error}") from None
