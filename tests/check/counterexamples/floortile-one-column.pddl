; No tile has a neighbour on its left, so the features see no tile that stays bare.
(define (problem one-column) (:domain floor-tile)
  (:objects t1 t2 t3 - tile painter - robot black white - color)
  (:init
    (robot-at painter t2) (robot-has painter black) (clear t1) (clear t3) (available-color black)
    (available-color white) (up t2 t1) (up t3 t2) (down t1 t2) (down t2 t3))
  (:goal (and (painted t2 white) (painted t3 black))))
