"""An action without parameters is read without the grammar, and just as the grammar would."""

import random

import siwr
from siwr._pddl import domain as reader
from siwr._pddl.source import Source
from support.budget import seeds

PARTS = [
    *["(p)", "(q a)", "(q b)", "(not (p))", "( not ( q  a ) )"] * 6,
    *["(increase (total-cost) 2)", "(increase (total-cost) 0.5)"] * 3,
    *["(d)", "(q)", "(q c)", "(q ?x)", "(and (p))", "()", "(not (increase (total-cost) 1))", "p"],
    *["(when (p) (q a))", "(= a b)", "(increase (total-cost) -1)"],
]


def outcome(text):
    try:
        return reader.read_domain(Source("domain", text))
    except siwr.SiwrError as error:
        return str(error)


def test_the_result_is_that_of_the_grammar(monkeypatch):
    flat, taken = reader.read_flat_action, []

    def noted(*arguments):
        taken.append(flat(*arguments))
        return taken[-1]

    for seed in seeds(2000):
        rng = random.Random(seed)

        def formula(rng=rng):
            parts = rng.choices(PARTS, k=rng.randint(0, 3))
            return (
                parts[0] if len(parts) == 1 and rng.random() < 0.5 else f"(and {' '.join(parts)})"
            )

        sections = [":parameters ()", f":precondition {formula()}", f":effect {formula()}"]
        text = f"""(define (domain d) (:constants a b) (:predicates (p) (q ?x) (d))
            (:functions (total-cost)) (:derived (d) (p))
            (:action act {" ".join(part for part in sections if rng.random() < 0.85)}))"""
        monkeypatch.setattr(reader, "read_flat_action", noted)
        found = outcome(text)
        monkeypatch.setattr(reader, "read_flat_action", lambda *_: None)
        assert found == outcome(text), text
    assert sum(bool(action and action.costs) for action in taken) > 30
    assert sum(map(bool, taken)) > 200
