; Trucks carry packages along roads. A truck moves only with a driver in it, and drivers walk
; along footpaths.
(define (domain driverlog)
  (:requirements :strips)

  (:predicates
    (obj ?thing)      ; is a package
    (truck ?thing)
    (driver ?thing)
    (location ?thing)
    (link ?from ?to)  ; a road
    (path ?from ?to)  ; a footpath
    (at ?thing ?place)
    (in ?package ?truck)
    (driving ?driver ?truck)
    (empty ?truck)    ; has no driver
  )

  (:action load-truck
    :parameters (?package ?truck ?place)
    :precondition (and (obj ?package) (truck ?truck) (location ?place)
                       (at ?truck ?place) (at ?package ?place))
    :effect (and (in ?package ?truck)
                 (not (at ?package ?place))))

  (:action unload-truck
    :parameters (?package ?truck ?place)
    :precondition (and (obj ?package) (truck ?truck) (location ?place)
                       (at ?truck ?place) (in ?package ?truck))
    :effect (and (at ?package ?place)
                 (not (in ?package ?truck))))

  (:action board-truck
    :parameters (?driver ?truck ?place)
    :precondition (and (driver ?driver) (truck ?truck) (location ?place)
                       (at ?truck ?place) (at ?driver ?place) (empty ?truck))
    :effect (and (driving ?driver ?truck)
                 (not (at ?driver ?place)) (not (empty ?truck))))

  (:action disembark-truck
    :parameters (?driver ?truck ?place)
    :precondition (and (driver ?driver) (truck ?truck) (location ?place)
                       (at ?truck ?place) (driving ?driver ?truck))
    :effect (and (at ?driver ?place) (empty ?truck)
                 (not (driving ?driver ?truck))))

  (:action drive-truck
    :parameters (?truck ?from ?to ?driver)
    :precondition (and (truck ?truck) (location ?from) (location ?to) (driver ?driver)
                       (driving ?driver ?truck) (at ?truck ?from) (link ?from ?to))
    :effect (and (at ?truck ?to)
                 (not (at ?truck ?from))))

  (:action walk
    :parameters (?driver ?from ?to)
    :precondition (and (driver ?driver) (location ?from) (location ?to)
                       (at ?driver ?from) (path ?from ?to))
    :effect (and (at ?driver ?to)
                 (not (at ?driver ?from))))
)
