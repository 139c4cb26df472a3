"""`solve`: chooses the search and the sketch, runs the core, and puts names to its answer."""

from __future__ import annotations

from siwr._base.errors import UsageError, near_match
from siwr._base.hints import TYPE_CHECKING, Any
from siwr._engine.job import ProgressCallback, checked_threads, require_problem
from siwr._engine.limits import Limit, Limits, checked_limit, checked_widths, keep_finished
from siwr._engine.status import AUTO, BEST_FIRST, SEARCHES, SIW_R, Status
from siwr._library.bundled import pick
from siwr._library.choice import GOAL_COUNT, SketchSource, load_sketch, sketch_for
from siwr._model.task import Task
from siwr._sketch import Sketch
from siwr._sketch.doubts import doubts
from siwr._solve.improver import Improver, PlanCallback, Wishes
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
    improve: Limit = None,
    shorten: bool = False,
    max_width: int | None = None,
    min_width: int = 0,
    time_limit: Limit = None,
    memory_limit: Limit = None,
    threads: int | None = None,
    on_progress: ProgressCallback | None = None,
    on_plan: PlanCallback | None = None,
) -> Result:
    """Find a plan for a task or a simulator, or prove that there is none.

    By default siwr follows the sketch that fits the domain. If there is none or it fails, SIW gets
    a short try, and then a complete best-first search takes over. After about a second, siwr also
    learns a sketch from the task. Without `library` it picks no sketch, and without `learning` it
    learns none.

    `sketch` is a bundled name, a path or a `Sketch`; "goal-count" gives SIW and "none" gives IW.
    A sketch or a width means SIW_R alone, unless `search` is "auto". The other searches are "siw-r"
    and "best-first".

    A plan gets a small effort to make it cheaper, unless a given or picked sketch found it. With
    `shorten` any plan gets a somewhat greater one. With `improve` it gets so many seconds, or less
    if it is proved `optimal`. `on_plan` is called with the `Result` of the first plan, and of each
    cheaper one.

    Each subproblem tries IW(k) from `min_width` up to `max_width`. The latter is 2 unless the
    sketch states a greater width, and a sketch without rules goes on widening. `time_limit` is in
    seconds, and `memory_limit` is in MiB on top of what the process already holds. `on_progress`
    is called about ten times a second.

    The searches share up to `threads` cores, by default all that the process may use. Without
    `improve`, the plan is the same on any number.

    A search that finds no plan returns a `Result` too. Bad input raises a `SiwrError`.
    """
    limits = Limits(time_limit, memory_limit)
    require_problem(task)
    min_width, max_width = checked_widths(min_width, max_width)
    search = chosen_search(search, sketch is not None or max_width is not None or min_width > 0)
    for name, callback in {"on_progress": on_progress, "on_plan": on_plan}.items():
        if callback is not None and not callable(callback):
            raise UsageError(f"{name} is a function, not {type(callback).__name__}")
    seconds = None if improve is None else checked_limit(improve, "time limit")
    wishes = Wishes(seconds, bool(shorten), on_plan, on_progress, checked_threads(threads))
    searcher = Searcher(task, limits, on_progress, (min_width, max_width), wishes.threads)
    improver = Improver(task, limits, wishes)
    if search == BEST_FIRST:
        result = searcher.race(None, tries_siw=False)
    else:
        chosen: Sketch | None
        if sketch is not None:
            chosen = sketch_for(task, sketch)
            searcher.notes += doubts(chosen)
        else:
            chosen = (
                pick(task.domain, task.universe) if library and isinstance(task, Task) else None
            )
            searcher.is_sketch_picked = chosen is not None
        if search == AUTO:
            result = searcher.race(chosen, learns=bool(learning))
        else:
            result = _siw_r_alone(searcher, chosen)
    try:
        is_owed = search != SIW_R and not searcher.has_sketch_won
        return improver.run(result, searcher, is_owed) if result else result
    except KeyboardInterrupt as interrupt:
        raise keep_finished(interrupt, improver.result or result) from None


def _siw_r_alone(searcher: Searcher, sketch: Sketch | None) -> Result:
    """The sketch, and SIW if there is none or a picked one gives up."""
    if sketch is not None:
        result = searcher.siw_r(sketch)
        if not searcher.is_sketch_picked or result.status not in (Status.STUCK, Status.CYCLE):
            return result
        searcher.notes.append(
            f"The sketch '{sketch.name}' gave up, so siwr tried {GOAL_COUNT}. {result.reason}"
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
