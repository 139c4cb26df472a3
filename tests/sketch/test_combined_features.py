"""Connectives, sums, comparisons and single atoms, in text and in Python."""

import pytest

import siwr
from engine.hand_tasks import corridor
from siwr.features import concept, count, holds, same_number

HERE, DOORS = count(concept("at")), count(concept("door"))


@pytest.mark.parametrize(
    ("text", "expression", "value"),
    [
        ("holds(at(r0))", holds("at", "r0"), True),
        ("holds(door(r0, r2))", holds("door", "r0", "r2"), False),
        ("holds(at(r0)) and holds(at(r1))", holds("at", "r0") & holds("at", "r1"), False),
        ("holds(at(r0)) or holds(at(r1))", holds("at", "r0") | holds("at", "r1"), True),
        ("count(at[0]) + count(door[0]) + 2", HERE + DOORS + 2, 7),
        ("count(at[0]) < count(door[0])", HERE < DOORS, True),
        ("count(at[0]) >= 2", HERE >= 2, False),
        ("count(at[0]) + 3 = count(door[0])", same_number(HERE + 3, DOORS), True),
    ],
)
def test_text_and_python_mean_the_same(text, expression, value):
    sketch = siwr.parse_sketch(f"feature f = {text}")
    assert sketch.features["f"] is expression
    assert siwr.parse_sketch(str(sketch)) == sketch
    assert siwr.evaluate(siwr.load_task(*corridor()), sketch).values == {"f": value}


@pytest.mark.parametrize(
    "expression", [HERE + DOORS, HERE < DOORS, holds("p") & holds("q"), holds("t", "a", "b", "c")]
)
def test_what_dlplan_lacks_is_refused(expression):
    with pytest.raises(siwr.InputError, match="'f' cannot be written for dlplan: dlplan has no"):
        siwr.to_dlplan(siwr.Sketch({"f": expression}))


def test_a_name_that_dlplan_cannot_read_is_not_written():
    with pytest.raises(siwr.InputError, match="dlplan cannot spell the name"):
        siwr.to_dlplan(siwr.Sketch({"f": count(concept("3d.printer"))}))


def test_a_rule_needs_neither_name_nor_colon():
    start = "feature n = count(at[0])\n"
    assert siwr.parse_sketch(f"{start}rule n > 0 -> dec n") == siwr.parse_sketch(
        f"{start}rule: n > 0 -> dec n"
    )


def test_pythons_own_and_raises():
    with pytest.raises(TypeError, match="write &"):
        _ = concept("a") and concept("b")
