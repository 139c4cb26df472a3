; No footpath leaves the van's goal. If Dana parks it, she has to drive back and let Eli do it.
(define (problem stranded-driver) (:domain driverlog)
  (:objects a b c dana eli van)
  (:init
    (location a) (location b) (location c) (driver dana) (driver eli) (truck van) (empty van)
    (link a b) (link b a) (link b c) (link c b) (path a b) (path b a)
    (at dana a) (at eli a) (at van a))
  (:goal (and (at van c) (at dana a))))
