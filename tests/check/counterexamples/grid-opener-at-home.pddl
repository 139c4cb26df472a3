; The key to the lock lies on its target, so picking it up misplaces it.
(define (problem opener-at-home) (:domain grid)
  (:objects c1 c2 c3 iron brass round square)
  (:init
    (place c1) (place c2) (place c3) (key iron) (key brass) (shape round) (shape square)
    (conn c1 c2) (conn c2 c1) (conn c2 c3) (conn c3 c2) (open c1) (open c2) (locked c3)
    (lock-shape c3 round) (key-shape iron round) (key-shape brass square) (arm-empty) (at-robot c1)
    (at iron c1) (at brass c3))
  (:goal (and (at iron c1) (at brass c2))))
