; Aircraft fly people between cities, and burn fuel as they go.
(define (domain zenotravel)
  (:requirements :strips :typing)
  (:types traveller city flevel - object
          person aircraft - traveller)

  (:predicates
    (at ?who - traveller ?city - city)
    (in ?person - person ?aircraft - aircraft)
    (fuel-level ?aircraft - aircraft ?level - flevel)
    (next ?less - flevel ?more - flevel)
  )

  (:action board
    :parameters (?person - person ?aircraft - aircraft ?city - city)
    :precondition (and (at ?person ?city) (at ?aircraft ?city))
    :effect (and (in ?person ?aircraft)
                 (not (at ?person ?city))))

  (:action debark
    :parameters (?person - person ?aircraft - aircraft ?city - city)
    :precondition (and (in ?person ?aircraft) (at ?aircraft ?city))
    :effect (and (at ?person ?city)
                 (not (in ?person ?aircraft))))

  (:action fly
    :parameters (?aircraft - aircraft ?from - city ?to - city ?fuel - flevel ?less - flevel)
    :precondition (and (at ?aircraft ?from) (fuel-level ?aircraft ?fuel) (next ?less ?fuel))
    :effect (and (at ?aircraft ?to) (fuel-level ?aircraft ?less)
                 (not (at ?aircraft ?from)) (not (fuel-level ?aircraft ?fuel))))

  (:action zoom
    :parameters (?aircraft - aircraft ?from - city ?to - city ?fuel - flevel ?less - flevel
                 ?least - flevel)
    :precondition (and (at ?aircraft ?from) (fuel-level ?aircraft ?fuel) (next ?less ?fuel)
                       (next ?least ?less))
    :effect (and (at ?aircraft ?to) (fuel-level ?aircraft ?least)
                 (not (at ?aircraft ?from)) (not (fuel-level ?aircraft ?fuel))))

  (:action refuel
    :parameters (?aircraft - aircraft ?city - city ?fuel - flevel ?more - flevel)
    :precondition (and (at ?aircraft ?city) (fuel-level ?aircraft ?fuel) (next ?fuel ?more))
    :effect (and (fuel-level ?aircraft ?more)
                 (not (fuel-level ?aircraft ?fuel))))
)
