"""Which search runs when. Efforts are in the core's units of work, about 30 million a second."""

from __future__ import annotations

from siwr._engine.status import Status
from siwr._library.choice import GOAL_COUNT, load_sketch
from siwr._sketch import Sketch
from siwr._solve.result import Result
from siwr._solve.searcher import OutOfWorkError, Searcher

#: How long a sketch may go without progress before the other searches get a turn.
_PATIENCE = 40_000_000
#: What SIW may spend in all.
_SIW_EFFORT = 10_000_000
#: Each turn starts afresh, so the turns grow fast enough for that to waste little.
_GROWTH = 4

_FINAL = (Status.SOLVED, Status.UNSOLVABLE, Status.OUT_OF_TIME)


def siw_r_alone(searcher: Searcher, picked: Sketch | None) -> Result:
    """The sketch that fits, and SIW if there is none or it gives up."""
    if picked:
        result = searcher.siw_r(picked)
        if result.status not in (Status.STUCK, Status.CYCLE):
            return result
        searcher.note(
            f"The sketch '{picked.name}' gave up, so siwr tried {GOAL_COUNT}. {result.reason}"
        )
    return searcher.siw_r(load_sketch(GOAL_COUNT))


def never_give_up(searcher: Searcher, sketch: Sketch | None) -> Result:
    patience = _PATIENCE
    while sketch:
        try:
            result = searcher.siw_r(sketch, is_last=False, patience=patience)
        except OutOfWorkError:
            # A slow subproblem may still be solved, so the sketch gets another, longer turn.
            stalled = f"The sketch '{sketch.name}' stalled, so siwr tried other searches."
            searcher.note(stalled)
            try:
                return _without_a_sketch(searcher, _GROWTH * patience)
            except OutOfWorkError:
                searcher.notes.remove(stalled)
                patience *= _GROWTH
                continue
        if result.status in _FINAL:
            return result
        searcher.note(
            f"The sketch '{sketch.name}' gave up, so siwr tried other searches. {result.reason}"
        )
        break
    return _without_a_sketch(searcher, None)


def _without_a_sketch(searcher: Searcher, work_limit: int | None) -> Result:
    try:
        result = searcher.siw_r(load_sketch(GOAL_COUNT), is_last=False, work_limit=_SIW_EFFORT)
        if result.status in _FINAL:
            return result
    except OutOfWorkError:
        pass
    return searcher.best_first(work_limit)
