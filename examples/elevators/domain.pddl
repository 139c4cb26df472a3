; Elevators of limited capacity each serve some floors, so passengers may have to change.
(define (domain elevators)
  (:requirements :strips :typing)
  (:types elevator passenger count - object  ; a count is a floor, or a number of passengers
          slow-elevator fast-elevator - elevator)

  (:predicates
    (passenger-at ?passenger - passenger ?floor - count)
    (boarded ?passenger - passenger ?elevator - elevator)
    (lift-at ?elevator - elevator ?floor - count)
    (reachable-floor ?elevator - elevator ?floor - count)
    (above ?lower - count ?higher - count)
    (passengers ?elevator - elevator ?load - count)
    (can-hold ?elevator - elevator ?load - count)
    (next ?few - count ?more - count)
  )

  (:action move-up-slow
    :parameters (?lift - slow-elevator ?from - count ?to - count)
    :precondition (and (lift-at ?lift ?from) (above ?from ?to) (reachable-floor ?lift ?to))
    :effect (and (lift-at ?lift ?to)
                 (not (lift-at ?lift ?from))))

  (:action move-down-slow
    :parameters (?lift - slow-elevator ?from - count ?to - count)
    :precondition (and (lift-at ?lift ?from) (above ?to ?from) (reachable-floor ?lift ?to))
    :effect (and (lift-at ?lift ?to)
                 (not (lift-at ?lift ?from))))

  (:action move-up-fast
    :parameters (?lift - fast-elevator ?from - count ?to - count)
    :precondition (and (lift-at ?lift ?from) (above ?from ?to) (reachable-floor ?lift ?to))
    :effect (and (lift-at ?lift ?to)
                 (not (lift-at ?lift ?from))))

  (:action move-down-fast
    :parameters (?lift - fast-elevator ?from - count ?to - count)
    :precondition (and (lift-at ?lift ?from) (above ?to ?from) (reachable-floor ?lift ?to))
    :effect (and (lift-at ?lift ?to)
                 (not (lift-at ?lift ?from))))

  (:action board
    :parameters (?passenger - passenger ?lift - elevator ?floor - count ?few - count
                 ?more - count)
    :precondition (and (lift-at ?lift ?floor) (passenger-at ?passenger ?floor)
                       (passengers ?lift ?few) (next ?few ?more) (can-hold ?lift ?more))
    :effect (and (boarded ?passenger ?lift) (passengers ?lift ?more)
                 (not (passenger-at ?passenger ?floor)) (not (passengers ?lift ?few))))

  (:action leave
    :parameters (?passenger - passenger ?lift - elevator ?floor - count ?more - count
                 ?few - count)
    :precondition (and (lift-at ?lift ?floor) (boarded ?passenger ?lift)
                       (passengers ?lift ?more) (next ?few ?more))
    :effect (and (passenger-at ?passenger ?floor) (passengers ?lift ?few)
                 (not (boarded ?passenger ?lift)) (not (passengers ?lift ?more))))
)
