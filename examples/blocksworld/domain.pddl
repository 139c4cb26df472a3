; One arm rearranges towers of blocks on a table that has room for all of them.
(define (domain blocksworld)
  (:requirements :strips)

  (:predicates
    (on ?upper ?lower)
    (on-table ?block)
    (clear ?block)  ; nothing is on it, and it is not in the arm
    (holding ?block)
    (arm-empty)
  )

  (:action pickup
    :parameters (?block)
    :precondition (and (arm-empty) (clear ?block) (on-table ?block))
    :effect (and (holding ?block)
                 (not (arm-empty)) (not (clear ?block)) (not (on-table ?block))))

  (:action putdown
    :parameters (?block)
    :precondition (holding ?block)
    :effect (and (arm-empty) (clear ?block) (on-table ?block)
                 (not (holding ?block))))

  (:action stack
    :parameters (?block ?below)
    :precondition (and (holding ?block) (clear ?below))
    :effect (and (arm-empty) (clear ?block) (on ?block ?below)
                 (not (holding ?block)) (not (clear ?below))))

  (:action unstack
    :parameters (?block ?below)
    :precondition (and (arm-empty) (clear ?block) (on ?block ?below))
    :effect (and (holding ?block) (clear ?below)
                 (not (arm-empty)) (not (clear ?block)) (not (on ?block ?below))))
)
