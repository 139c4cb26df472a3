import pytest

LAMPS = """
(define (domain lamps)
  (:predicates (on ?x) (next ?x ?y) (at ?x) (lit ?x))
  (:derived (lit ?x) (or (on ?x) (exists (?y) (and (next ?y ?x) (on ?y)))))
  (:action move :parameters (?x ?y) :precondition (and (at ?x) (next ?x ?y))
    :effect (and (at ?y) (not (at ?x))))
  (:action switch :parameters (?x) :precondition (at ?x) :effect (on ?x)))
"""
HALL = """
(define (problem hall) (:domain lamps) (:objects c b a)
  (:init (at a) (next a b) (next b c)) (:goal (and (on a) (on c))))
"""
LIGHT = r"""
let dark = goal(on[0]) \ on[0]
let bright = lit[0]
let ahead = next[0,1]+
feature left = count(dark)
feature started = not empty(on[0])
feature way = concept_distance(at[0], next[0,1], dark)
rule first: not started -> started, dec left, any way
rule more: started -> dec left, any way
"""


@pytest.fixture
def lamps(tmp_path, monkeypatch):
    """The words for a tiny task and its sketch, whose files are in the current folder."""
    monkeypatch.chdir(tmp_path)
    for name, text in (("domain.pddl", LAMPS), ("hall.pddl", HALL), ("light.sketch", LIGHT)):
        (tmp_path / name).write_text(text)
    return ["domain.pddl", "hall.pddl", "--sketch", "light.sketch"]
