; Two parcels cross town. Then the van goes back to the depot and the driver walks home.
(define (problem three-towns)
  (:domain driverlog)
  (:objects
    dana van books lamp depot market harbour home)
  (:init
    (driver dana) (truck van) (obj books) (obj lamp)
    (location depot) (location market) (location harbour) (location home)
    (link depot market) (link market depot) (link market harbour) (link harbour market)
    (path depot home) (path home depot) (path home market) (path market home)
    (path market harbour) (path harbour market)
    (at dana home) (at van depot) (empty van) (at books market) (at lamp harbour))
  (:goal (and (at books harbour) (at lamp market) (at van depot) (at dana home))))
