"""Tasks whose first plan is needlessly dear."""

import random


def roads(direct=100, first=1):
    return (
        """(define (domain roads) (:predicates (at ?a) (road ?a ?b))
        (:functions (total-cost) (toll ?a ?b))
        (:action go :parameters (?a ?b) :precondition (and (at ?a) (road ?a ?b))
         :effect (and (not (at ?a)) (at ?b) (increase (total-cost) (toll ?a ?b)))))""",
        f"""(define (problem p) (:domain roads) (:objects a b c)
        (:init (= (total-cost) 0) (at a) (road a b) (road b c) (road a c)
         (= (toll a b) {first}) (= (toll b c) 2) (= (toll a c) {direct}))
        (:goal (at c)) (:metric minimize (total-cost)))""",
    )


def letters(count):
    """A van takes all the letters that are in the bag."""
    names = [f"letter{number}" for number in range(count)]
    return (
        """(define (domain letters) (:predicates (in-bag ?x) (gone ?x) (van))
        (:action put :parameters (?x) :precondition (not (gone ?x)) :effect (in-bag ?x))
        (:action phone :effect (van))
        (:action send :precondition (van) :effect (and (not (van))
         (forall (?x) (when (in-bag ?x) (and (gone ?x) (not (in-bag ?x))))))))""",
        f"""(define (problem p) (:domain letters) (:objects {" ".join(names)}) (:init)
        (:goal (and {" ".join(f"(gone {name})" for name in names)})))""",
    )


def tour(count=40):
    """A salesman's. Cheaper plans keep coming, and no proof is in reach."""
    rng = random.Random(0)
    towns = {f"t{number}": rng.random() + rng.random() * 1j for number in range(count)}
    tolls = (
        f"(= (toll {a} {b}) {round(1000 * abs(towns[a] - towns[b]))})" for a in towns for b in towns
    )
    return (
        """(define (domain tour) (:predicates (at ?a) (seen ?a))
        (:functions (total-cost) (toll ?a ?b))
        (:action go :parameters (?a ?b) :precondition (at ?a)
         :effect (and (not (at ?a)) (at ?b) (seen ?b) (increase (total-cost) (toll ?a ?b)))))""",
        f"""(define (problem p) (:domain tour) (:objects {" ".join(towns)})
        (:init (= (total-cost) 0) (at t0)
        {" ".join(tolls)}) (:goal (and {" ".join(f"(seen {t})" for t in towns)}))
        (:metric minimize (total-cost)))""",
    )
