; A lift takes passengers to their floors. At a stop, everyone gets in and out at once.
(define (domain miconic-adl)
  (:requirements :adl)
  (:types passenger floor)

  (:predicates
    (origin ?passenger - passenger ?floor - floor)
    (destin ?passenger - passenger ?floor - floor)
    (above ?lower - floor ?higher - floor)
    (boarded ?passenger - passenger)
    (served ?passenger - passenger)
    (lift-at ?floor - floor)
  )

  (:action stop
    :parameters (?floor - floor)
    :precondition (and (lift-at ?floor))
    :effect (and (forall (?passenger - passenger)
                   (when (and (boarded ?passenger) (destin ?passenger ?floor))
                     (and (served ?passenger) (not (boarded ?passenger)))))
                 (forall (?passenger - passenger)
                   (when (and (origin ?passenger ?floor) (not (served ?passenger)))
                     (boarded ?passenger)))))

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
