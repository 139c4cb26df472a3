; With the iron key in hand, the lock of the brass key is opened sooner.
(define (problem nearer-lock) (:domain grid)
  (:objects c1 c2 c3 c4 c5 c6 c7 iron brass tin round square oval)
  (:init
    (place c1) (place c2) (place c3) (place c4) (place c5) (place c6) (place c7) (key iron)
    (key brass) (key tin) (shape round) (shape square) (shape oval) (conn c1 c2) (conn c2 c1)
    (conn c2 c3) (conn c3 c2) (conn c3 c4) (conn c4 c3) (conn c4 c5) (conn c5 c4) (conn c5 c6)
    (conn c6 c5) (conn c6 c7) (conn c7 c6) (locked c1) (lock-shape c1 square) (open c2) (open c3)
    (open c4) (open c5) (open c6) (locked c7) (lock-shape c7 round) (key-shape iron round)
    (key-shape brass square) (key-shape tin oval) (arm-empty) (at-robot c3) (at iron c3)
    (at brass c3) (at tin c1))
  (:goal (and (at tin c7))))
