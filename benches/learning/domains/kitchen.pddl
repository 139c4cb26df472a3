; One cook with one pair of hands. A dish is chopped on the board, fried in a clean pan on the stove,
; and carried to its table. The pan must then be washed at the sink.
(define (domain kitchen)
  (:requirements :strips :typing)
  (:types station item - object dish pan knife - item)
  (:predicates
    (next-to ?a ?b - station)
    (board ?s - station)
    (stove ?s - station)
    (sink ?s - station)
    (ordered-at ?d - dish ?s - station)
    (cook-at ?s - station)
    (lies-at ?i - item ?s - station)
    (holding ?i - item)
    (hands-free)
    (whole ?d - dish)
    (chopped ?d - dish)
    (frying ?d - dish ?p - pan)
    (fried ?d - dish)
    (served ?d - dish)
    (clean ?p - pan)
    (greasy ?p - pan))
  (:action walk
    :parameters (?from ?to - station)
    :precondition (and (cook-at ?from) (next-to ?from ?to))
    :effect (and (cook-at ?to) (not (cook-at ?from))))
  (:action take
    :parameters (?i - item ?s - station)
    :precondition (and (cook-at ?s) (lies-at ?i ?s) (hands-free))
    :effect (and (holding ?i) (not (lies-at ?i ?s)) (not (hands-free))))
  (:action put
    :parameters (?i - item ?s - station)
    :precondition (and (cook-at ?s) (holding ?i))
    :effect (and (lies-at ?i ?s) (hands-free) (not (holding ?i))))
  (:action chop
    :parameters (?d - dish ?k - knife ?s - station)
    :precondition (and (cook-at ?s) (board ?s) (lies-at ?d ?s) (holding ?k) (whole ?d))
    :effect (and (chopped ?d) (not (whole ?d))))
  (:action fry
    :parameters (?d - dish ?p - pan ?s - station)
    :precondition (and (cook-at ?s) (stove ?s) (lies-at ?p ?s) (clean ?p) (holding ?d) (chopped ?d))
    :effect (and (frying ?d ?p) (hands-free) (not (holding ?d)) (not (chopped ?d)) (not (clean ?p))))
  (:action plate
    :parameters (?d - dish ?p - pan ?s - station)
    :precondition (and (cook-at ?s) (lies-at ?p ?s) (frying ?d ?p) (hands-free))
    :effect (and (fried ?d) (holding ?d) (greasy ?p) (not (frying ?d ?p)) (not (hands-free))))
  (:action wash
    :parameters (?p - pan ?s - station)
    :precondition (and (cook-at ?s) (sink ?s) (holding ?p) (greasy ?p))
    :effect (and (clean ?p) (not (greasy ?p))))
  (:action serve
    :parameters (?d - dish ?s - station)
    :precondition (and (cook-at ?s) (ordered-at ?d ?s) (holding ?d) (fried ?d))
    :effect (and (served ?d) (hands-free) (not (holding ?d)))))
