"""Any text gives a value or a SiwrError."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from siwr._base.errors import SiwrError
from siwr._pddl import load_task
from siwr._validate.semantics import Simulation
from siwr._validate.validation import validate
from support.budget import examples
from support.steps import applicable_steps

WORDS = (
    "( ) () - ? ?x = < + ; : 0 -1 1e999 and or not when forall exists imply either oneof increase "
    "define object number total-cost (total-cost) (and) (not) (=) (either) (:init) (:goal) "
    "(:types) (:derived (open ?p) (and)) :derived :action :effect :parameters "
    "é \ud800 \0 [1] 3: step"
)
piece = st.sampled_from(WORDS.split()) | st.text(max_size=3)


@st.composite
def mutated(draw, text):
    """`text` after a few edits. Most leave the parentheses balanced, to get past that check."""
    tokens = re.findall(r"[()]|[^\s()]+|\n", text)
    place = st.integers(0, 10**6).map(lambda number: number % len(tokens))

    def item(start):
        end, depth = start, 0
        while end < len(tokens) and (end == start or depth > 0):
            depth += (tokens[end] == "(") - (tokens[end] == ")")
            end += 1
        return slice(start, start if tokens[start] == ")" else end)

    for _ in range(draw(st.integers(1, 3))):
        target = item(draw(place))
        old, other, word = tokens[target], tokens[item(draw(place))], draw(piece)
        edits = [other, old + other, [""], [word], [word, *old], ["(", word, *old, ")"]]
        tokens[target] = draw(st.sampled_from(edits))
    return " ".join(tokens)


def check(domain, problem, plan):
    try:
        task = load_task(domain + "\n", problem + "\n")
        applicable_steps(Simulation(task))
        validation = validate(task, plan + "\n")
    except SiwrError as error:
        refusal = error
    else:
        assert validation.valid == (validation.reason is None)
        return
    assert refusal.source in ("<domain>", "<problem>", "<plan>")
    assert refusal.line >= 1
    assert refusal.message.isprintable()


@pytest.mark.parametrize("part", ["domain", "problem", "plan"])
@examples(300)
@given(data=st.data())
def test_damaged_files(texts, part, data):
    check(**{**texts, part: data.draw(mutated(texts[part]))})


@pytest.mark.parametrize("part", ["domain", "problem", "plan"])
@given(text=st.text() | st.lists(piece).map(" ".join))
def test_arbitrary_text(texts, part, text):
    check(**{**texts, part: text})
    check(**{**texts, part: f"(define ({part} x) {text})"})
