; Several robots carry balls between rooms, one in each gripper.
(define (domain gripper-robots)
  (:requirements :strips :typing)
  (:types robot room gripper ball)

  (:predicates
    (at-robby ?robot - robot ?room - room)
    (at ?ball - ball ?room - room)
    (free ?robot - robot ?gripper - gripper)
    (carry ?robot - robot ?ball - ball ?gripper - gripper)
  )

  (:action move
    :parameters (?robot - robot ?from - room ?to - room)
    :precondition (and (at-robby ?robot ?from))
    :effect (and (at-robby ?robot ?to)
                 (not (at-robby ?robot ?from))))

  (:action pick
    :parameters (?robot - robot ?ball - ball ?room - room ?gripper - gripper)
    :precondition (and (at-robby ?robot ?room) (at ?ball ?room) (free ?robot ?gripper))
    :effect (and (carry ?robot ?ball ?gripper)
                 (not (at ?ball ?room)) (not (free ?robot ?gripper))))

  (:action drop
    :parameters (?robot - robot ?ball - ball ?room - room ?gripper - gripper)
    :precondition (and (at-robby ?robot ?room) (carry ?robot ?ball ?gripper))
    :effect (and (at ?ball ?room) (free ?robot ?gripper)
                 (not (carry ?robot ?ball ?gripper))))
)
