; With the crate on board, the parcel is delivered sooner.
(define (problem second-package) (:domain driverlog)
  (:objects a b c d dana van crate parcel)
  (:init
    (location a) (location b) (location c) (location d) (driver dana) (truck van) (empty van)
    (obj crate) (obj parcel) (link a b) (link b a) (link b c) (link c b) (link c d) (link d c)
    (at dana a) (at van a) (at crate a) (at parcel a))
  (:goal (and (at crate d) (at parcel b))))
