; A robot walks over a grid until it has visited every cell that the goal names.
(define (domain grid-visit-all)
  (:requirements :strips :typing)
  (:types place)

  (:predicates
    (connected ?from - place ?to - place)
    (at-robot ?cell - place)
    (visited ?cell - place)  ; now or earlier
  )

  (:action move
    :parameters (?from - place ?to - place)
    :precondition (and (at-robot ?from) (connected ?from ?to))
    :effect (and (at-robot ?to) (visited ?to)
                 (not (at-robot ?from))))
)
