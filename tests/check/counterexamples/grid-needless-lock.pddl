; The goal is closer than the key to a lock that is in nobody's way.
(define (problem needless-lock) (:domain grid)
  (:objects c1 c2 c3 c4 c5 iron brass round square)
  (:init
    (place c1) (place c2) (place c3) (place c4) (place c5) (key iron) (key brass) (shape round)
    (shape square) (conn c1 c2) (conn c2 c1) (conn c2 c3) (conn c3 c2) (conn c3 c4) (conn c4 c3)
    (conn c4 c5) (conn c5 c4) (open c1) (open c2) (open c3) (open c4) (locked c5)
    (lock-shape c5 round) (key-shape iron round) (key-shape brass square) (arm-empty) (at-robot c1)
    (at brass c1) (at iron c4))
  (:goal (and (at brass c2))))
