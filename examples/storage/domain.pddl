; Hoists carry crates from containers into depots, whose areas hold one crate or hoist each.
(define (domain storage)
  (:requirements :strips :typing)
  (:types hoist thing place - object
          area crate - thing
          storearea transitarea - area
          container depot - place)

  (:predicates
    (clear ?area - storearea)
    (in ?thing - thing ?place - place)
    (available ?hoist - hoist)
    (lifting ?hoist - hoist ?crate - crate)
    (at ?hoist - hoist ?area - area)
    (on ?crate - crate ?area - storearea)
    (connected ?from - area ?to - area)
  )

  (:action lift
    :parameters (?hoist - hoist ?crate - crate ?from - storearea ?area - area ?place - place)
    :precondition (and (connected ?from ?area) (at ?hoist ?area) (available ?hoist)
                       (on ?crate ?from) (in ?from ?place))
    :effect (and (lifting ?hoist ?crate) (clear ?from)
                 (not (on ?crate ?from)) (not (available ?hoist)) (not (in ?crate ?place))))

  (:action drop
    :parameters (?hoist - hoist ?crate - crate ?to - storearea ?area - area ?place - place)
    :precondition (and (connected ?to ?area) (at ?hoist ?area) (lifting ?hoist ?crate)
                       (clear ?to) (in ?to ?place))
    :effect (and (on ?crate ?to) (in ?crate ?place) (available ?hoist)
                 (not (lifting ?hoist ?crate)) (not (clear ?to))))

  (:action move
    :parameters (?hoist - hoist ?from - storearea ?to - storearea)
    :precondition (and (at ?hoist ?from) (clear ?to) (connected ?from ?to))
    :effect (and (at ?hoist ?to) (clear ?from)
                 (not (at ?hoist ?from)) (not (clear ?to))))

  (:action go-out
    :parameters (?hoist - hoist ?from - storearea ?to - transitarea)
    :precondition (and (at ?hoist ?from) (connected ?from ?to))
    :effect (and (at ?hoist ?to) (clear ?from)
                 (not (at ?hoist ?from))))

  (:action go-in
    :parameters (?hoist - hoist ?from - transitarea ?to - storearea)
    :precondition (and (at ?hoist ?from) (connected ?from ?to) (clear ?to))
    :effect (and (at ?hoist ?to)
                 (not (at ?hoist ?from)) (not (clear ?to))))
)
