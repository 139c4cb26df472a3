; The express skips the first floor, and the local does not go to the top.
(define (problem change-at-two)
  (:domain elevators)
  (:objects
    local - slow-elevator
    express - fast-elevator
    clerk porter - passenger
    n0 n1 n2 n3 - count)
  (:init
    (next n0 n1) (next n1 n2) (next n2 n3)
    (above n0 n1) (above n0 n2) (above n0 n3) (above n1 n2) (above n1 n3) (above n2 n3)
    (reachable-floor local n0) (reachable-floor local n1) (reachable-floor local n2)
    (reachable-floor express n0) (reachable-floor express n2) (reachable-floor express n3)
    (lift-at local n0) (passengers local n0) (can-hold local n1)
    (lift-at express n3) (passengers express n0) (can-hold express n1) (can-hold express n2)
    (passenger-at clerk n1) (passenger-at porter n3))
  (:goal (and (passenger-at clerk n3) (passenger-at porter n1))))
