; Two passengers get in where a third gets out.
(define (problem rush-hour)
  (:domain miconic-adl)
  (:objects
    clerk cook guard - passenger
    ground first second - floor)
  (:init
    (above ground first) (above ground second) (above first second) (lift-at ground)
    (origin clerk second) (destin clerk first) (origin cook first) (destin cook ground)
    (origin guard first) (destin guard second))
  (:goal (and (served clerk) (served cook) (served guard))))
