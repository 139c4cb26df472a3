; Trucks carry packages within a city, and airplanes carry them between airports.
(define (domain logistics)
  (:requirements :strips)

  (:predicates
    (package ?thing)
    (truck ?thing)
    (airplane ?thing)
    (city ?thing)
    (location ?thing)
    (airport ?thing)  ; is a location too
    (in-city ?place ?city)
    (at ?thing ?place)
    (in ?package ?vehicle)
  )

  (:action load-truck
    :parameters (?package ?truck ?place)
    :precondition (and (package ?package) (truck ?truck) (location ?place)
                       (at ?truck ?place) (at ?package ?place))
    :effect (and (in ?package ?truck)
                 (not (at ?package ?place))))

  (:action load-airplane
    :parameters (?package ?plane ?place)
    :precondition (and (package ?package) (airplane ?plane) (location ?place)
                       (at ?plane ?place) (at ?package ?place))
    :effect (and (in ?package ?plane)
                 (not (at ?package ?place))))

  (:action unload-truck
    :parameters (?package ?truck ?place)
    :precondition (and (package ?package) (truck ?truck) (location ?place)
                       (at ?truck ?place) (in ?package ?truck))
    :effect (and (at ?package ?place)
                 (not (in ?package ?truck))))

  (:action unload-airplane
    :parameters (?package ?plane ?place)
    :precondition (and (package ?package) (airplane ?plane) (location ?place)
                       (at ?plane ?place) (in ?package ?plane))
    :effect (and (at ?package ?place)
                 (not (in ?package ?plane))))

  (:action drive-truck
    :parameters (?truck ?from ?to ?city)
    :precondition (and (truck ?truck) (location ?from) (location ?to) (city ?city)
                       (at ?truck ?from) (in-city ?from ?city) (in-city ?to ?city))
    :effect (and (at ?truck ?to)
                 (not (at ?truck ?from))))

  (:action fly-airplane
    :parameters (?plane ?from ?to)
    :precondition (and (airplane ?plane) (airport ?from) (airport ?to)
                       (at ?plane ?from))
    :effect (and (at ?plane ?to)
                 (not (at ?plane ?from))))
)
