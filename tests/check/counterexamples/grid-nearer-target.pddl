; With the iron key in hand, the brass key is delivered sooner.
(define (problem nearer-target) (:domain grid)
  (:objects c1 c2 c3 c4 iron brass round)
  (:init
    (place c1) (place c2) (place c3) (place c4) (key iron) (key brass) (shape round) (conn c1 c2)
    (conn c2 c1) (conn c2 c3) (conn c3 c2) (conn c3 c4) (conn c4 c3) (open c1) (open c2) (open c3)
    (open c4) (key-shape iron round) (key-shape brass round) (arm-empty) (at-robot c1) (at iron c1)
    (at brass c1))
  (:goal (and (at iron c4) (at brass c2))))
