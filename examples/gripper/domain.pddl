; A robot carries balls between rooms, one in each gripper.
(define (domain gripper-strips)
  (:requirements :strips)

  (:predicates
    (room ?thing)
    (ball ?thing)
    (gripper ?thing)
    (at-robby ?room)  ; where the robot is
    (at ?ball ?room)
    (carry ?ball ?hand)
    (free ?hand)
  )

  (:action move
    :parameters (?from ?to)
    :precondition (and (room ?from) (room ?to)
                       (at-robby ?from))
    :effect (and (at-robby ?to)
                 (not (at-robby ?from))))

  (:action pick
    :parameters (?ball ?room ?hand)
    :precondition (and (ball ?ball) (room ?room) (gripper ?hand)
                       (at-robby ?room) (at ?ball ?room) (free ?hand))
    :effect (and (carry ?ball ?hand)
                 (not (at ?ball ?room)) (not (free ?hand))))

  (:action drop
    :parameters (?ball ?room ?hand)
    :precondition (and (ball ?ball) (room ?room) (gripper ?hand)
                       (at-robby ?room) (carry ?ball ?hand))
    :effect (and (at ?ball ?room) (free ?hand)
                 (not (carry ?ball ?hand))))
)
