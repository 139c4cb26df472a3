; A van takes parcels from place to place. Whatever is aboard travels with it.
(define (domain courier)
  (:requirements :adl :typing :equality :numeric-fluents :action-costs)
  (:types place thing - object van parcel - thing)
  (:constants depot - place)
  (:predicates (at ?t - thing ?p - place) (aboard ?x - parcel ?v - van)
               (road ?from ?to - place) (open ?p - place) (signed ?x - parcel))
  (:functions (total-cost) - number (toll ?from ?to - place) - number)
  (:action drive
    :parameters (?v - van ?from ?to - place)
    :precondition (and (at ?v ?from) (not (= ?from ?to))
                       (or (road ?from ?to) (road ?to ?from)))
    :effect (and (not (at ?v ?from)) (at ?v ?to)
                 (forall (?x - parcel)
                   (when (aboard ?x ?v) (and (not (at ?x ?from)) (at ?x ?to))))
                 (increase (total-cost) (toll ?from ?to))))
  (:action load
    :parameters (?x - parcel ?v - van ?p - place)
    :precondition (and (at ?x ?p) (at ?v ?p) (not (exists (?w - van) (aboard ?x ?w))))
    :effect (and (aboard ?x ?v) (increase (total-cost) 1)))
  (:action unload
    :parameters (?x - parcel ?v - van ?p - place)
    :precondition (and (aboard ?x ?v) (at ?v ?p) (imply (not (= ?p depot)) (open ?p)))
    :effect (and (not (aboard ?x ?v)) (when (open ?p) (signed ?x)) (increase (total-cost) 2))))
