; A robot carries keys, one at a time, over a grid of cells. A locked cell opens from next door,
; with a key of its shape.
(define (domain grid)
  (:requirements :strips)

  (:predicates
    (place ?thing)
    (key ?thing)
    (shape ?thing)
    (conn ?from ?to)  ; the cells are neighbours
    (key-shape ?key ?shape)
    (lock-shape ?cell ?shape)
    (locked ?cell)
    (open ?cell)
    (at ?key ?cell)
    (at-robot ?cell)
    (holding ?key)
    (arm-empty)
  )

  (:action unlock
    :parameters (?here ?lock ?key ?shape)
    :precondition (and (place ?here) (place ?lock) (key ?key) (shape ?shape)
                       (at-robot ?here) (conn ?here ?lock) (locked ?lock) (holding ?key)
                       (key-shape ?key ?shape) (lock-shape ?lock ?shape))
    :effect (and (open ?lock)
                 (not (locked ?lock))))

  (:action move
    :parameters (?from ?to)
    :precondition (and (place ?from) (place ?to)
                       (at-robot ?from) (conn ?from ?to) (open ?to))
    :effect (and (at-robot ?to)
                 (not (at-robot ?from))))

  (:action pickup
    :parameters (?here ?key)
    :precondition (and (place ?here) (key ?key)
                       (at-robot ?here) (at ?key ?here) (arm-empty))
    :effect (and (holding ?key)
                 (not (at ?key ?here)) (not (arm-empty))))

  ; Swap the key in hand for one on the floor.
  (:action pickup-and-loose
    :parameters (?here ?new ?old)
    :precondition (and (place ?here) (key ?new) (key ?old)
                       (at-robot ?here) (at ?new ?here) (holding ?old))
    :effect (and (holding ?new) (at ?old ?here)
                 (not (holding ?old)) (not (at ?new ?here))))

  (:action putdown
    :parameters (?here ?key)
    :precondition (and (place ?here) (key ?key)
                       (at-robot ?here) (holding ?key))
    :effect (and (at ?key ?here) (arm-empty)
                 (not (holding ?key))))
)
