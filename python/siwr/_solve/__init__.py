"""`solve`: chooses the search and the sketch, runs the core, and puts names to its answer."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from siwr._base.errors import UsageError, near_match
from siwr._engine.job import ProgressCallback, checked_threads, require_problem
from siwr._engine.limits import Limit, Limits, checked_widths
from siwr._engine.status import AUTO, BEST_FIRST, SEARCHES, SIW_R, Status
from siwr._library.bundled import pick
from siwr._library.choice import GOAL_COUNT, SketchSource, load_sketch, sketch_for
from siwr._model.task import Task
from siwr._sketch import Sketch
from siwr._sketch.doubts import doubts
from siwr._solve.result import Result
from siwr._solve.searcher import Searcher

if TYPE_CHECKING:
    from siwr._model.simulator import Simulator


def solve(
    task: Task | Simulator[Any, Any],
    sketch: SketchSource | None = None,
    *,
    search: str | None = None,
    library: bool = True,
    learning: bool = True,
    shorten: bool = False,
    max_width: int | None = None,
    min_width: int = 0,
    time_limit: Limit = None,
    memory_limit: Limit = None,
    threads: int | None = None,
    on_progress: ProgressCallback | None = None,
) -> Result:
    """Find a plan for a task or a simulator, or prove that there is none.

    By default siwr follows the sketch that fits the domain. If there is none or it fails, SIW gets
    a short try, and then a complete best-first search takes over. After about a second, siwr also
    learns a sketch from the task. Without `library` it picks no sketch, and without `learning` it
    learns none.

    `sketch` is a bundled name, a path or a `Sketch`; "goal-count" gives SIW and "none" gives IW.
    A sketch or a width means SIW_R alone, unless `search` is "auto". The other searches are "siw-r"
    and "best-first". `shorten` improves a plan of SIW_R, as is always done for best-first search.

    Each subproblem tries IW(k) from `min_width` up to `max_width`. The latter is 2 unless the
    sketch states a greater width, and a sketch without rules goes on widening. `time_limit` is in
    seconds, and `memory_limit` is in MiB on top of what the process already holds. `on_progress`
    is called about ten times a second.

    The searches share up to `threads` cores, by default all that the process may use. The plan is
    the same on any number.

    A search that finds no plan returns a `Result` too. Bad input raises a `SiwrError`.
    """
    limits = Limits(time_limit, memory_limit)
    require_problem(task)
    min_width, max_width = checked_widths(min_width, max_width)
    search = chosen_search(search, sketch is not None or max_width is not None or min_width > 0)
    if on_progress is not None and not callable(on_progress):
        raise UsageError(f"on_progress is a function, not {type(on_progress).__name__}")
    widths, threads = (min_width, max_width), checked_threads(threads)
    searcher = Searcher(task, limits, on_progress, widths, bool(shorten), threads)
    if search == BEST_FIRST:
        return searcher.race(None, tries_siw=False)
    if sketch is not None:
        chosen = sketch_for(task, sketch)
        searcher.notes += doubts(chosen)
        return (
            searcher.race(chosen, learns=bool(learning))
            if search == AUTO
            else searcher.siw_r(chosen)
        )
    picked = pick(task.domain, task.objects) if library and isinstance(task, Task) else None
    searcher.is_sketch_picked = picked is not None
    return (
        searcher.race(picked, learns=bool(learning))
        if search == AUTO
        else _siw_r_alone(searcher, picked)
    )


def _siw_r_alone(searcher: Searcher, picked: Sketch | None) -> Result:
    """The sketch that fits, and SIW if there is none or it gives up."""
    if picked:
        result = searcher.siw_r(picked)
        if result.status not in (Status.STUCK, Status.CYCLE):
            return result
        searcher.notes.append(
            f"The sketch '{picked.name}' gave up, so siwr tried {GOAL_COUNT}. {result.reason}"
        )
    return searcher.siw_r(load_sketch(GOAL_COUNT))


def chosen_search(search: str | None, has_sketch_or_width: bool) -> str:
    if search is None:
        return SIW_R if has_sketch_or_width else AUTO
    if search not in SEARCHES:
        hint = near_match(str(search).lower(), SEARCHES)
        raise UsageError(f"a search is one of {', '.join(SEARCHES)}, not {search!r}{hint}")
    if search == BEST_FIRST and has_sketch_or_width:
        raise UsageError("best-first search takes no sketch and no width; the search 'auto' does")
    return search
