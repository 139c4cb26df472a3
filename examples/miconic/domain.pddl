; A lift with room for everyone takes passengers to their floors. It reaches any floor in one
; move.
(define (domain miconic)
  (:requirements :strips :typing)
  (:types passenger floor)

  (:predicates
    (above ?lower - floor ?higher - floor)      ; the second floor is above the first
    (lift-at ?floor - floor)
    (origin ?rider - passenger ?floor - floor)  ; waits there
    (destin ?rider - passenger ?floor - floor)
    (boarded ?rider - passenger)
    (served ?rider - passenger)
  )

  (:action board
    :parameters (?floor - floor ?rider - passenger)
    :precondition (and (lift-at ?floor) (origin ?rider ?floor))
    :effect (and (boarded ?rider)
                 (not (origin ?rider ?floor))))

  (:action depart
    :parameters (?floor - floor ?rider - passenger)
    :precondition (and (lift-at ?floor) (destin ?rider ?floor) (boarded ?rider))
    :effect (and (served ?rider)
                 (not (boarded ?rider))))

  (:action up
    :parameters (?from - floor ?to - floor)
    :precondition (and (lift-at ?from) (above ?from ?to))
    :effect (and (lift-at ?to)
                 (not (lift-at ?from))))

  (:action down
    :parameters (?from - floor ?to - floor)
    :precondition (and (lift-at ?from) (above ?to ?from))
    :effect (and (lift-at ?to)
                 (not (lift-at ?from))))
)
