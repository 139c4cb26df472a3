; The punch can make the part rough only once, and that has to come after the spraying.
(define (problem one-hole) (:domain schedule)
  (:objects part0 - part red - colour flat - ashape narrow - width front - anorient)
  (:init
    (has-paint spray-painter red) (has-bit punch narrow) (can-orient punch front)
    (temperature part0 cold) (shape part0 flat))
  (:goal (and (surface-condition part0 rough) (painted part0 red) (shape part0 flat))))
