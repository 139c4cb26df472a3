; Trucks carry packages within cities, and airplanes between them. A loaded package is wherever its
; vehicle is.
(define (domain logistics-adl)
  (:requirements :adl)
  (:types thing location city - object
          package vehicle - thing
          truck airplane - vehicle
          airport - location)

  (:predicates
    (at ?thing - thing ?place - location)
    (in ?package - package ?vehicle - vehicle)
    (loaded ?package - package)
    (in-city ?place - location ?city - city)
  )

  (:action load
    :parameters (?package - package ?vehicle - vehicle ?location - location)
    :precondition (and (at ?package ?location) (at ?vehicle ?location) (not (loaded ?package)))
    :effect (and (in ?package ?vehicle) (loaded ?package)))

  (:action unload
    :parameters (?package - package ?vehicle - vehicle ?location - location)
    :precondition (and (in ?package ?vehicle) (at ?vehicle ?location))
    :effect (and (not (in ?package ?vehicle)) (not (loaded ?package))))

  (:action drive-truck
    :parameters (?truck - truck ?from - location ?to - location ?city - city)
    :precondition (and (at ?truck ?from) (in-city ?from ?city) (in-city ?to ?city))
    :effect (and (at ?truck ?to)
                 (not (at ?truck ?from))
                 (forall (?package - package)
                   (when (in ?package ?truck)
                     (and (at ?package ?to) (not (at ?package ?from)))))))

  (:action fly-airplane
    :parameters (?airplane - airplane ?from - airport ?to - airport)
    :precondition (and (at ?airplane ?from))
    :effect (and (at ?airplane ?to)
                 (not (at ?airplane ?from))
                 (forall (?package - package)
                   (when (in ?package ?airplane)
                     (and (at ?package ?to) (not (at ?package ?from)))))))
)
