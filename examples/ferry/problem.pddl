; Each of three cars wants to be at another port.
(define (problem three-ports)
  (:domain ferry)
  (:objects
    coupe jeep taxi - car
    mainland island reef - location)
  (:init
    (at-ferry mainland) (empty-ferry)
    (at coupe mainland) (at jeep island) (at taxi island))
  (:goal (and (at coupe island) (at jeep reef) (at taxi mainland))))
