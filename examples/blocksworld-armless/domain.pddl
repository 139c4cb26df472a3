; Blocks move from tower to tower, or to and from the table, in one step.
(define (domain blocksworld-armless)
  (:requirements :strips :typing)
  (:types block)

  (:predicates
    (clear ?block - block)
    (on-table ?block - block)
    (on ?block - block ?below - block)
  )

  (:action move-b-to-b
    :parameters (?block - block ?from - block ?to - block)
    :precondition (and (clear ?block) (clear ?to) (on ?block ?from))
    :effect (and (on ?block ?to) (clear ?from)
                 (not (clear ?to)) (not (on ?block ?from))))

  (:action move-b-to-t
    :parameters (?block - block ?from - block)
    :precondition (and (clear ?block) (on ?block ?from))
    :effect (and (on-table ?block) (clear ?from)
                 (not (on ?block ?from))))

  (:action move-t-to-b
    :parameters (?block - block ?to - block)
    :precondition (and (clear ?block) (clear ?to) (on-table ?block))
    :effect (and (on ?block ?to)
                 (not (clear ?to)) (not (on-table ?block))))
)
