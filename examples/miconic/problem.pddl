; Two passengers ride up from the lobby, and one rides down.
(define (problem morning-rush)
  (:domain miconic)
  (:objects
    ada ben cleo - passenger
    lobby first second roof - floor)
  (:init
    (above lobby first) (above lobby second) (above lobby roof) (above first second)
    (above first roof) (above second roof)
    (lift-at first)
    (origin ada lobby) (origin ben lobby) (origin cleo roof)
    (destin ada second) (destin ben roof) (destin cleo first))
  (:goal (and (served ada) (served ben) (served cleo))))
