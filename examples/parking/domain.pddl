; Cars park at curbs, and a second car may park behind each.
(define (domain parking)
  (:requirements :strips :typing)
  (:types car curb)

  (:predicates
    (at-curb ?car - car)  ; it is in the first row
    (at-curb-num ?car - car ?curb - curb)
    (behind-car ?car - car ?front - car)
    (car-clear ?car - car)
    (curb-clear ?curb - curb)
  )

  (:action move-curb-to-curb
    :parameters (?car - car ?from - curb ?to - curb)
    :precondition (and (car-clear ?car) (curb-clear ?to) (at-curb-num ?car ?from))
    :effect (and (curb-clear ?from) (at-curb-num ?car ?to)
                 (not (curb-clear ?to)) (not (at-curb-num ?car ?from))))

  (:action move-curb-to-car
    :parameters (?car - car ?from - curb ?to - car)
    :precondition (and (car-clear ?car) (car-clear ?to) (at-curb-num ?car ?from) (at-curb ?to))
    :effect (and (curb-clear ?from) (behind-car ?car ?to)
                 (not (car-clear ?to)) (not (at-curb-num ?car ?from)) (not (at-curb ?car))))

  (:action move-car-to-curb
    :parameters (?car - car ?from - car ?to - curb)
    :precondition (and (car-clear ?car) (curb-clear ?to) (behind-car ?car ?from))
    :effect (and (car-clear ?from) (at-curb-num ?car ?to) (at-curb ?car)
                 (not (curb-clear ?to)) (not (behind-car ?car ?from))))

  (:action move-car-to-car
    :parameters (?car - car ?from - car ?to - car)
    :precondition (and (car-clear ?car) (car-clear ?to) (behind-car ?car ?from) (at-curb ?to))
    :effect (and (car-clear ?from) (behind-car ?car ?to)
                 (not (car-clear ?to)) (not (behind-car ?car ?from))))
)
