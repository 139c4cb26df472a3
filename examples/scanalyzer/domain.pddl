; Cars of plants ride on belts. The segments of a cycle pass their cars round, and some cycles lead
; through a scanner.
(define (domain scanalyzer)
  (:requirements :strips :typing)
  (:types segment car)

  (:predicates
    (on ?car - car ?segment - segment)
    (analyzed ?car - car)
    (cycle-2 ?s ?t - segment)
    (cycle-4 ?s ?t ?u ?v - segment)
    (cycle-2-with-analysis ?s ?t - segment)
    (cycle-4-with-analysis ?s ?t ?u ?v - segment)
  )

  (:action analyze-2
    :parameters (?s - segment ?t - segment ?a - car ?b - car)
    :precondition (and (cycle-2-with-analysis ?s ?t) (on ?a ?s) (on ?b ?t))
    :effect (and (on ?a ?t) (on ?b ?s) (analyzed ?a)
                 (not (on ?a ?s)) (not (on ?b ?t))))

  (:action analyze-4
    :parameters (?s - segment ?t - segment ?u - segment ?v - segment ?a - car ?b - car ?c - car
                 ?d - car)
    :precondition (and (cycle-4-with-analysis ?s ?t ?u ?v) (on ?a ?s) (on ?b ?t) (on ?c ?u)
                       (on ?d ?v))
    :effect (and (on ?a ?v) (on ?b ?s) (on ?c ?t) (on ?d ?u) (analyzed ?a)
                 (not (on ?a ?s)) (not (on ?b ?t)) (not (on ?c ?u)) (not (on ?d ?v))))

  (:action rotate-2
    :parameters (?s - segment ?t - segment ?a - car ?b - car)
    :precondition (and (cycle-2 ?s ?t) (on ?a ?s) (on ?b ?t))
    :effect (and (on ?a ?t) (on ?b ?s)
                 (not (on ?a ?s)) (not (on ?b ?t))))

  (:action rotate-4
    :parameters (?s - segment ?t - segment ?u - segment ?v - segment ?a - car ?b - car ?c - car
                 ?d - car)
    :precondition (and (cycle-4 ?s ?t ?u ?v) (on ?a ?s) (on ?b ?t) (on ?c ?u) (on ?d ?v))
    :effect (and (on ?a ?v) (on ?b ?s) (on ?c ?t) (on ?d ?u)
                 (not (on ?a ?s)) (not (on ?b ?t)) (not (on ?c ?u)) (not (on ?d ?v))))
)
