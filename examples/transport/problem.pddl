; A van with room for two packages moves three.
(define (problem moving-day)
  (:domain transport)
  (:objects
    van - vehicle
    sofa desk piano - package
    farm village town port - location
    zero one two - size)
  (:init
    (road farm village) (road village farm) (road village town) (road town village)
    (road town port) (road port town)
    (capacity-predecessor zero one) (capacity-predecessor one two)
    (at van village) (capacity van two)
    (at sofa farm) (at desk farm) (at piano town))
  (:goal (and (at sofa town) (at desk port) (at piano village))))
