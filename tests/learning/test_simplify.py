"""A learned expression is rewritten as a person would write it, and keeps its meaning."""

import pytest

import siwr
from siwr._learn.simplify import simplified
from support.learning import PAINT, paint_problem

REWRITES = {
    "count(inverse(suits[0,1]))": "count(suits[1,0])",
    "count(inverse(compose(hangs[0,1], suits[1,0])))": "count(compose(suits[0,1], hangs[1,0]))",
    "count(inverse(hangs[0,1])[0])": "count(hangs[1])",
    "count(restrict(hangs[0,1], near[0])[0])": "count(some(hangs[0,1], near[0]))",
    "count(restrict(hangs[0,1], near[0]) | restrict(suits[0,1], near[0]))": (
        "count(restrict(hangs[0,1] | suits[0,1], near[0]))"
    ),
    "count(~some(suits[0,1], ~near[0]))": "count(all(suits[0,1], near[0]))",
    "count(~near[0] & hangs[1])": "count(hangs[1] \\ near[0])",
    "count(wall[0] \\ (wall[0] \\ near[0]))": "count(wall[0] & near[0])",
    "not (count(near[0]) < count(holds[0]))": "count(near[0]) >= count(holds[0])",
    "holds(free) and (empty(holds[0]) and empty(painted[0]))": (
        "holds(free) and empty(holds[0]) and empty(painted[0])"
    ),
}


@pytest.mark.parametrize(("given", "plain"), REWRITES.items())
def test_an_expression_gets_a_plainer_form_with_the_same_values(given, plain):
    sketch = siwr.parse_sketch(f"feature given = {given}\nfeature plain = {plain}\n")
    assert simplified(sketch.features["given"]) is sketch.features["plain"]
    task = siwr.load_task(PAINT, paint_problem(4))
    plan = siwr.solve(task).plan
    for steps in range(len(plan) + 1):
        values = siwr.evaluate(task, sketch, plan[:steps]).values
        assert values["given"] == values["plain"]
