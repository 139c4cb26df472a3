import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from siwr._base.errors import InputError
from siwr._library.fit.flatten import domain_schemas
from siwr._library.fit.lines import format_action, parse_actions
from siwr._pddl import load_domain
from support import domains
from support.budget import examples

LINE = "go(a: cell, b): at(a), not wall(b), maybe awake -> at(b), not at(a), not seen(home, *)"
TOKENS = ["go", "a", "p", "not", "maybe", "object", "(", ")", ",", ":", "->", "*", "-", "?", "é"]


def test_a_line_reads_into_literals():
    (schema,) = parse_actions([LINE.upper()])
    assert (schema.name, schema.parameters) == ("go", ("?a", "?b"))
    assert [(each.role.name.lower(), each.predicate, *each.terms) for each in schema.required] == [
        ("needs", "cell", "?a"),
        ("needs", "at", "?a"),
        ("forbids", "wall", "?b"),
        ("adds", "at", "?b"),
        ("deletes", "at", "?a"),
        ("deletes", "seen", "home", "*"),
    ]
    assert [each.predicate for each in schema.optional] == ["awake"]
    assert format_action(schema) == LINE


@pytest.mark.parametrize(
    ("written", "printed"),
    [
        ("wait():ready()->done", "wait: ready -> done"),
        ("wait: ->", "wait: ->"),
        ("go(a: object): maybe(a), not not -> maybe(a)", "go(a): maybe(a), not not ->"),
    ],
)
def test_other_spellings(written, printed):
    assert format_action(*parse_actions([written])) == printed


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ([""], "action line: expected the action's name"),
        (["go(a) at(a) -> at(a)"], "action 'go': expected ':' before the preconditions"),
        (["go(a): at(a)"], "expected ',' or '->', found the end of the line"),
        (["go(a): at(a -> p"], "expected ',' or ')', found '->'"),
        (["go(?a): -> p"], "write parameters without '?'"),
        (["go(a, b): not =(a, b) -> p"], "leave out inequalities"),
        (["go(a, b): a != b -> p"], "leave out inequalities"),
        (["go(a:): -> p"], "expected a type"),
        (["go(a, a): -> p"], "parameter 'a' is declared twice"),
        (["go: at(*) -> p"], "only in an effect that starts with 'not'"),
        (["go: p, -> q"], "expected a predicate"),
        (["go: p -> q -> r"], "expected ',' or the end of the line"),
        (["go(a): at(a) ->", "stay(a): at(a, a) ->"], "'at' has 2 arguments here and 1 earlier"),
        (["go: -> p", "go: -> q"], "an earlier action has the same name"),
    ],
)
def test_a_mistake_is_named(lines, cause):
    with pytest.raises(InputError) as caught:
        parse_actions(lines, "my.sketch")
    assert str(caught.value).startswith("my.sketch: ")
    assert cause in str(caught.value)


@st.composite
def damaged_lines(draw):
    start = draw(st.integers(0, len(LINE)))
    patch = draw(st.sampled_from(["", *TOKENS]) | st.text(max_size=2))
    return LINE[:start] + patch + LINE[start + draw(st.integers(0, 8)) :]


@examples(400)
@given(damaged_lines() | st.lists(st.sampled_from(TOKENS)).map(" ".join) | st.text())
@example("go: not not not p ->")
@example("go: not")
def test_any_text_is_refused_or_read_and_printed_back(line):
    try:
        (schema,) = parse_actions([line])
    except InputError:
        return
    (again,) = parse_actions([format_action(schema)])
    assert (set(again.literals), again.optional) == (set(schema.literals), schema.optional)


@pytest.mark.parametrize("name", domains.DESCRIBED)
def test_the_lines_of_a_domain_read_back(name):
    schemas = domain_schemas(load_domain(domains.domain_file(name)))
    assert parse_actions([format_action(schema) for schema in schemas]) == schemas


def test_a_parameter_spelled_like_a_constant_stays_apart():
    domain = load_domain(
        """(define (domain d) (:constants home) (:predicates (at ?x))
        (:action leave :parameters (?home) :precondition (at home) :effect (at ?home)))"""
    )
    assert format_action(*domain_schemas(domain)) == "leave(home_): at(home) -> at(home_)"
