"""An unsolvable task and a doubtful sketch are told what is likely to be at fault."""

import pytest

import siwr
from engine.hand_tasks import corridor, switches
from support.cases import case_task


@pytest.mark.parametrize(
    ("task", "cause"),
    [
        ("unsolvable-untyped-objects", "no object has the type 'lamp'"),
        ("unsolvable-missing-cost", "its cost (w a) has no value"),
        (corridor(goal="(at cellar)"), "its precondition (door ?a cellar) can never hold"),
        (corridor(goal="(at r1) (at r2)"), "(at r2) cannot be reached together with (at r1)"),
    ],
)
@pytest.mark.parametrize("sketch", [None, "none"])
def test_the_likely_cause(task, cause, sketch):
    result = siwr.solve(case_task(task) if isinstance(task, str) else siwr.load_task(*task), sketch)
    assert result.status == "unsolvable"
    assert cause in result.reason


@pytest.mark.parametrize(
    ("extra", "note"),
    [
        ("rule both: -> dec n, inc n", "The rule 'both' can never be satisfied"),
        ("rule under: n = 0 -> dec n", "The rule 'under' can never be satisfied"),
        ("feature idle = count(top)", "No rule uses the feature 'idle'"),
    ],
)
def test_a_slip_gets_a_note(extra, note):
    task, sound = siwr.load_task(*switches(2)), "feature n = count(on[0])\nrule: -> inc n\n"
    assert not siwr.solve(task, sound).notes
    for notes in (siwr.solve(task, sound + extra).notes, siwr.check(sound + extra).notes):
        assert [note in each for each in notes] == [True]
