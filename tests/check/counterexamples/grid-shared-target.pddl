; Both keys belong on the last cell. Putting the first down and swapping it for the second make the
; same atom true, and only one of them is progress.
(define (problem shared-target) (:domain grid)
  (:objects c1 c2 c3 iron brass round)
  (:init
    (place c1) (place c2) (place c3) (key iron) (key brass) (shape round) (conn c1 c2) (conn c2 c1)
    (conn c2 c3) (conn c3 c2) (open c1) (open c2) (open c3) (key-shape iron round)
    (key-shape brass round) (arm-empty) (at-robot c1) (at iron c1) (at brass c3))
  (:goal (and (at iron c3) (at brass c3))))
