import pytest

from siwr._base.errors import InputError, UsageError
from siwr._pddl import load_task
from siwr._validate.plans import format_plan, plan_cost, read_plan, total_cost


@pytest.mark.parametrize(
    "plan",
    [
        "(move a b)\n(stop)\n; cost = 2 (unit cost)\n",
        "\ufeff( MOVE  A\tb ) ; first\r\n\r\n(Stop )",
        "(move a\n  b)(stop)",
        "0: (move a b)\n1: (stop)\n",
        "0.000: (move a b) [1.000]\n0.001:(stop) [1.000]",
        "# found by search\n1. (move a b)\n2) (stop)",
        "step    0: MOVE A B\n        1: STOP\n",
        ["(move a b)\n", "; nothing", "(stop)"],
        ["MOVE a b", "stop"],
        (step for step in [("move", "A", "b"), ["stop"]]),
    ],
)
def test_spellings_of_the_same_plan(plan):
    assert read_plan(plan) == [("move", "a", "b"), ("stop",)]


@pytest.mark.parametrize("plan", ["", "\n", "; cost = 0 (unit cost)", []])
def test_empty_plans(plan):
    assert read_plan(plan) == []


@pytest.mark.parametrize(
    ("second_line", "message"),
    [
        ("(move a b", "unbalanced parentheses: '(move a b'"),
        ("(move a b))", "unbalanced parentheses: '(move a b))'"),
        ("no plan found", "expected a step like (move a b): 'no plan found'"),
        ("move(a, b)", "expected a step"),
        ("()", "expected a step"),
        ("(move (a) b)", "expected a step"),
        ("3: (stop)", "step numbers go down"),
        ("(define (problem p)", "found PDDL"),
    ],
)
def test_mistakes_name_their_line(second_line, message):
    with pytest.raises(InputError, match=r"^<plan>:2: ") as raised:
        read_plan(f"4: (start)\n{second_line}\n(stop)")
    assert message in raised.value.message


@pytest.mark.parametrize("plan", [None, 3, b"(stop)", [3], "absent.plan"])
def test_what_is_no_plan(plan):
    with pytest.raises(UsageError):
        read_plan(plan)


def test_the_format_and_the_cost(task, texts):
    steps = read_plan(texts["plan"])
    lines = texts["plan"].splitlines()[:-1]
    assert format_plan(task, lines, plan_cost(task, steps)) == texts["plan"]
    assert plan_cost(task, steps) == 14
    without_metric = load_task(task.domain, texts["problem"].split("(:metric")[0] + ")")
    text = format_plan(without_metric, lines, plan_cost(without_metric, steps))
    assert text.endswith("harbour)\n; cost = 6 (unit cost)\n")
    assert format_plan(without_metric, [], 0) == "; cost = 0 (unit cost)\n"


def test_costs_add_up_as_on_paper():
    assert repr(total_cost([0.1] * 3)) == "0.3"
    assert repr(total_cost([0.1] * 30)) == "3"
