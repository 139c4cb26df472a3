; A truck carries packages, one at a time, over a grid of cells.
(define (domain delivery)
  (:requirements :strips :typing)
  (:types cell locatable - object
          truck package - locatable)

  (:predicates
    (adjacent ?from - cell ?to - cell)
    (at ?thing - locatable ?cell - cell)
    (carrying ?truck - truck ?package - package)
    (empty ?truck - truck)  ; carries nothing
  )

  (:action pick-package
    :parameters (?truck - truck ?package - package ?cell - cell)
    :precondition (and (at ?truck ?cell) (at ?package ?cell) (empty ?truck))
    :effect (and (carrying ?truck ?package)
                 (not (at ?package ?cell)) (not (empty ?truck))))

  (:action drop-package
    :parameters (?truck - truck ?package - package ?cell - cell)
    :precondition (and (at ?truck ?cell) (carrying ?truck ?package))
    :effect (and (at ?package ?cell) (empty ?truck)
                 (not (carrying ?truck ?package))))

  (:action move
    :parameters (?truck - truck ?from - cell ?to - cell)
    :precondition (and (at ?truck ?from) (adjacent ?from ?to))
    :effect (and (at ?truck ?to)
                 (not (at ?truck ?from))))
)
