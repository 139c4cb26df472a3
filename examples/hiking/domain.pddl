; Couples walk a trail leg by leg. A tent must stand at the end of each leg, and only cars can carry
; it there.
(define (domain hiking)
  (:requirements :strips :typing :equality :negative-preconditions)
  (:types car tent person couple place)

  (:predicates
    (at_tent ?tent - tent ?place - place)
    (at_person ?person - person ?place - place)
    (at_car ?car - car ?place - place)
    (partners ?couple - couple ?one - person ?other - person)
    (up ?tent - tent)
    (down ?tent - tent)
    (walked ?couple - couple ?place - place)  ; how far they have come on foot
    (next ?from - place ?to - place)
  )

  (:action put_down
    :parameters (?person - person ?place - place ?tent - tent)
    :precondition (and (at_person ?person ?place) (at_tent ?tent ?place) (up ?tent))
    :effect (and (down ?tent)
                 (not (up ?tent))))

  (:action put_up
    :parameters (?person - person ?place - place ?tent - tent)
    :precondition (and (at_person ?person ?place) (at_tent ?tent ?place) (down ?tent))
    :effect (and (up ?tent)
                 (not (down ?tent))))

  (:action drive_passenger
    :parameters (?person - person ?from - place ?to - place ?car - car ?other - person)
    :precondition (and (at_person ?person ?from) (at_car ?car ?from) (at_person ?other ?from)
                       (not (= ?person ?other)))
    :effect (and (at_person ?person ?to) (at_car ?car ?to) (at_person ?other ?to)
                 (not (at_person ?person ?from)) (not (at_car ?car ?from))
                 (not (at_person ?other ?from))))

  (:action drive
    :parameters (?person - person ?from - place ?to - place ?car - car)
    :precondition (and (at_person ?person ?from) (at_car ?car ?from))
    :effect (and (at_person ?person ?to) (at_car ?car ?to)
                 (not (at_person ?person ?from)) (not (at_car ?car ?from))))

  (:action drive_tent
    :parameters (?person - person ?from - place ?to - place ?car - car ?tent - tent)
    :precondition (and (at_person ?person ?from) (at_car ?car ?from) (at_tent ?tent ?from)
                       (down ?tent))
    :effect (and (at_person ?person ?to) (at_car ?car ?to) (at_tent ?tent ?to)
                 (not (at_person ?person ?from)) (not (at_car ?car ?from))
                 (not (at_tent ?tent ?from))))

  (:action drive_tent_passenger
    :parameters (?person - person ?from - place ?to - place ?car - car ?tent - tent
                 ?other - person)
    :precondition (and (at_person ?person ?from) (at_car ?car ?from) (at_tent ?tent ?from)
                       (down ?tent) (at_person ?other ?from) (not (= ?person ?other)))
    :effect (and (at_person ?person ?to) (at_car ?car ?to) (at_tent ?tent ?to)
                 (at_person ?other ?to)
                 (not (at_person ?person ?from)) (not (at_car ?car ?from))
                 (not (at_tent ?tent ?from)) (not (at_person ?other ?from))))

  (:action walk_together
    :parameters (?tent - tent ?to - place ?person - person ?from - place ?other - person
                 ?couple - couple)
    :precondition (and (at_tent ?tent ?to) (up ?tent) (at_person ?person ?from)
                       (at_person ?other ?from) (next ?from ?to) (walked ?couple ?from)
                       (partners ?couple ?person ?other) (not (= ?person ?other)))
    :effect (and (at_person ?person ?to) (at_person ?other ?to) (walked ?couple ?to)
                 (not (at_person ?person ?from)) (not (at_person ?other ?from))
                 (not (walked ?couple ?from))))
)
