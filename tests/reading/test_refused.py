"""Each mistake is refused with its place, and each construct outside classical planning by name."""

import sys

import pytest

from siwr._base.errors import InputError, UnsupportedError
from siwr._pddl import load_domain, load_task

D, P = "domain", "problem"
SECTION = "(:constants depot - place)"
EFFECT = "(increase (total-cost) 1)"

# The file, a replacement in it, the line to blame and what the message must say.
MISTAKES = [
    (
        D,
        "(at ?x ?p)",
        "(att ?x ?p)",
        19,
        "unknown predicate 'att' in (att ?x ?p); did you mean 'at'",
    ),
    (D, "(at ?x ?p)", "(at ?x)", 19, "'at' takes 2 arguments, but (at ?x) has 1"),
    (D, "(at ?v ?to)", "(at ?v ?too)", 13, "variable '?too' in (at ?v ?too); did you mean '?to'"),
    (D, "(at ?v ?to)", "(at ?v to)", 13, "unknown object 'to' in (at ?v to); did you mean '?to'"),
    (D, "(at ?v ?to)", "(at ?x ?to)", 13, "unknown variable '?x'"),
    (D, "?p depot", "?p depto", 23, "did you mean 'depot'"),
    (D, "(toll ?from ?to))", "(tol ?from ?to))", 16, "unknown function 'tol'"),
    (D, "(?v - van ?from", "(?v - van ?v", 10, "'?v' is declared twice"),
    (D, "(?v - van ?from", "(v - van ?from", 10, "unexpected 'v'"),
    (D, "(:action unload", "(:action load", 21, "'load' is defined twice"),
    (D, "(:action load", "(:acton load", 17, "did you mean ':action'"),
    (D, ":precondition (and (at ?x", ":precondtion (and (at ?x", 19, "mean ':precondition'"),
    (D, ":effect (and (aboard", ":effect () :effect (and (aboard", 20, "':effect' twice"),
    (D, "(or (road", "(orr (road", 12, "did you mean 'or'"),
    (D, "(signed ?x - parcel)", "(signed ?x) (signed)", 7, "'signed' is declared twice"),
    (D, "van parcel - thing", "van - parcel parcel - van", 4, "each a kind of the other"),
    (D, EFFECT, "(= ?x ?v)", 20, "cannot change equality"),
    (D, EFFECT, "(or (signed ?x))", 20, "(or (signed ?x))"),
    (D, EFFECT, "(increase (total-cost) 1e99)", 20, "limit"),
    (D, EFFECT, "(increase (total-cost) 1", 17, "unbalanced parentheses: '(:action load'"),
    (D, "(at ?x ?p)", "(at ?x ?p", 19, "unbalanced parentheses: '(at ?x ?p (at"),
    (D, "(not (at ?v ?from))", "(not (at ?v ?from)", 13, "unbalanced parentheses: '(not (at"),
    (D, "(road ?to ?from)))", "(road ?to ?from))", 11, "unbalanced parentheses: '(and (at"),
    (D, EFFECT, EFFECT + ")", 20, "unbalanced parentheses"),
    (D, EFFECT, "(not " * 5000 + ")" * 5000, 20, "limit of 100"),
    (D, EFFECT, "(and " * 9000 + ")" * 9000, 20, "limit of 5000"),
    (D, SECTION, SECTION + " stray", 5, "unexpected 'stray'"),
    (D, SECTION, SECTION + " (stray)", 5, "unexpected '(stray)'"),
    (D, SECTION, SECTION + "(:derived (signed ?x) (not (signed ?x)))", 5, "stratified"),
    (D, SECTION, SECTION + "(:derived (signed ?x) (and))", 24, "derived predicate: (signed ?x)"),
    (D, SECTION, SECTION + "(:derived (sined ?x) (and))", 5, "did you mean 'signed'"),
    (D, "(define", "(defin", 2, "expected '(define (domain NAME)'"),
    (P, "(open harbour)", "(opn harbour)", 5, "in (opn harbour); did you mean 'open'"),
    (P, "(open harbour)", "(open harbor)", 5, "in (open harbor); did you mean 'harbour'"),
    (P, "(open harbour)", "(open)", 5, "takes 1 argument, but (open) has 0"),
    (P, "(open harbour)", "(open ?p)", 5, "(open ?p)"),
    (P, "(open harbour)", "open", 5, "expected a fact, found 'open'"),
    (P, "(open harbour)", "(open (harbour))", 5, "expected a fact"),
    (P, "(open harbour)", "(not (at red depot))", 5, "contradicts"),
    (P, "(road depot mill)", "(road depot mill", 5, "unbalanced parentheses: '(road depot"),
    (P, "(road depot mill)", "(road depot mill))", 5, "unbalanced parentheses"),
    (P, "(toll mill depot) 3", "(toll depot mill) 4", 6, "contradicts"),
    (P, "(toll mill depot) 3", "(toll mill) 3", 6, "takes 2 arguments"),
    (P, "(toll mill depot) 3", "(toll mill depot) nan", 6, "expected a number"),
    (P, "red - van", "red - vam", 3, "unknown type 'vam'; did you mean 'van'"),
    (P, "mill harbour - place", "mill, harbour - place", 3, "found 'mill,'"),
    (P, "lamp - parcel", "lamp -", 3, "expected a type"),
    (P, "(at book harbour)", "(at bok harbour)", 9, "did you mean 'book'"),
    (P, "(signed ?x)", "(signed ?y)", 9, "unknown variable '?y'"),
    (P, "(:goal (and", "(:goal (open mill) (and", 9, "unexpected"),
    (P, "(:metric", "(:goal (and)) (:metric", 10, "':goal' is given twice"),
    (P, "(:goal", ";(:goal", 1, "no ':goal'"),
    (P, "minimize", "minimise", 10, "did you mean 'minimize'"),
    (P, "(total-cost)))", "(total-cost))", 1, "unbalanced parentheses: '(define"),
    (P, "(total-cost)))", "(total-cost))))", 10, "unbalanced parentheses"),
    (P, "(total-cost)))", "(total-cost)))\nstray", 11, "unexpected 'stray'"),
    (P, "courier)\n  (:objects mill", "post)\n  (:objects mil", 6, "for the domain 'post'"),
]
UNSUPPORTED = [
    (D, "(:action load", "(:durative-action load", 17, "durative actions"),
    (D, SECTION, "(:process flow)", 5, "processes"),
    (D, SECTION, "(:constraints (always (and)))", 5, "constraints"),
    (D, "(at ?x ?p)", "(>= (toll ?p ?p) 1)", 19, "numeric conditions"),
    (D, "(at ?x ?p)", "(= (toll ?p ?p) 1)", 19, "numeric conditions"),
    (D, "(at ?x ?p)", "(= 1 (toll ?p ?p))", 19, "numeric conditions"),
    (D, "(at ?x ?p)", "(= ?p (toll ?p ?p))", 19, "numeric conditions"),
    (D, "(at ?x ?p)", "(preference near (at ?x ?p))", 19, "preferences"),
    (D, EFFECT, "(oneof (signed ?x) (and))", 20, "oneof"),
    (D, EFFECT, "(probabilistic 0.5 (signed ?x))", 20, "probabilistic"),
    (D, EFFECT, "(increase (toll ?p ?p) 1)", 20, "numeric effects"),
    (D, EFFECT, "(decrease (total-cost) 1)", 20, "numeric effects, in (decrease"),
    (D, EFFECT, "(assign (toll ?p ?p) 1)", 20, "numeric effects, in (assign"),
    (D, EFFECT, "(increase (total-cost) -1)", 20, "negative action costs"),
    (D, EFFECT, "(increase (total-cost) (* 2 (toll ?p ?p)))", 20, "numeric expressions"),
    (D, EFFECT, "(increase (total-cost) (total-cost))", 20, "read total-cost"),
    (D, EFFECT, f"(when (open ?p) {EFFECT})", 20, "action costs under 'when'"),
    (D, "place) - number", "place) - place", 8, "object fluents"),
    (D, "(:action load", "(:action load :observe (open depot)", 17, "sensing"),
    (P, "(open harbour)", "(at 10 (open harbour))", 5, "timed initial literals"),
    (P, "(open harbour)", "(oneof (open mill) (open harbour))", 5, "oneof"),
    (P, "(toll mill depot) 3", "(toll mill depot) -3", 6, "negative action costs"),
    (P, "(at book harbour)", "(< (total-cost) 9)", 9, "numeric conditions"),
    (P, "minimize", "maximize", 10, "metric"),
    (P, "minimize (total-cost)", "minimize (fuel-used)", 10, "fuel-used"),
]


@pytest.mark.parametrize(
    ("error", "part", "old", "new", "line", "message"),
    [(InputError, *case) for case in MISTAKES] + [(UnsupportedError, *c) for c in UNSUPPORTED],
    ids=lambda value: value[:25] if isinstance(value, str) else "",
)
def test_refusals(texts, tmp_path, error, part, old, new, line, message):
    assert texts[part].count(old) == 1
    for name in (D, P):
        (tmp_path / name).write_text(texts[name].replace(old, new) if name == part else texts[name])
    limit = getattr(sys, "tracebacklimit", None)
    with pytest.raises(error) as raised:
        load_task(tmp_path / D, tmp_path / P)
    assert str(raised.value).startswith(f"{tmp_path / part}:{line}: ")
    assert message in raised.value.message
    assert getattr(sys, "tracebacklimit", None) == limit


@pytest.mark.parametrize("text", ["", " \n", "; only a comment"])
def test_empty_files(text):
    with pytest.raises(InputError, match="empty"):
        load_domain(text)


def test_swapped_files(texts):
    with pytest.raises(InputError, match="swapped"):
        load_task(texts[P], texts[D])
    with pytest.raises(InputError, match="expected a problem"):
        load_task(texts[D], texts[D])


def test_a_derived_predicate_in_the_initial_state():
    with pytest.raises(InputError, match=r"derived predicate: \(p\)"):
        load_task(
            "(define (domain d) (:predicates (p)) (:derived (p) (and)))",
            "(define (problem p) (:init (p)) (:goal (p)))",
        )


def test_an_endless_chain_of_types():
    chain = " ".join(f"t{index} - t{index + 1}" for index in range(5000))
    with pytest.raises(InputError, match="limit of 1000"):
        load_domain(f"(define (domain d) (:types {chain}))")
