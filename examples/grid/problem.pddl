; Two rows of three cells. The iron key lies in the locked corner c2. The brass key, which opens
; it, has to leave its goal cell and come back.
(define (problem locked-corner)
  (:domain grid)
  (:objects
    a1 b1 c1 a2 b2 c2 brass iron round square)
  (:init
    (place a1) (place b1) (place c1) (place a2) (place b2) (place c2)
    (key brass) (key iron) (shape round) (shape square)
    (conn a1 b1) (conn b1 a1) (conn b1 c1) (conn c1 b1) (conn c1 c2) (conn c2 c1) (conn c2 b2)
    (conn b2 c2) (conn b2 a2) (conn a2 b2) (conn a2 a1) (conn a1 a2) (conn b1 b2) (conn b2 b1)
    (open a1) (open b1) (open c1) (open a2) (open b2)
    (locked c2) (lock-shape c2 round) (key-shape brass round) (key-shape iron square)
    (at-robot a1) (arm-empty) (at brass a2) (at iron c2))
  (:goal (and (at brass a2) (at iron a1))))
