; Red already sits on green, but has to come off so that green can move.
(define (problem two-towers)
  (:domain blocksworld)
  (:objects
    red green blue white black)
  (:init
    (on-table green) (on red green) (clear red)
    (on-table blue) (on white blue) (on black white) (clear black)
    (arm-empty))
  (:goal (and (on red green) (on green blue) (on-table blue) (on white black) (on-table black))))
