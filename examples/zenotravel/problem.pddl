; One aircraft, with an empty tank, takes a pianist and a judge home.
(define (problem two-flights)
  (:domain zenotravel)
  (:objects
    jet - aircraft
    pianist judge - person
    oslo rome lima - city
    none half full - flevel)
  (:init
    (next none half) (next half full)
    (at jet oslo) (fuel-level jet none)
    (at pianist rome) (at judge lima))
  (:goal (and (at pianist lima) (at judge oslo) (at jet rome))))
