; Three rows of two tiles, with row 1 at the bottom. Rows 2 and 3 get a chessboard pattern, so
; the robot has to start at the top and back out.
(define (problem chessboard)
  (:domain floor-tile)
  (:objects
    a1 a2 a3 b1 b2 b3 - tile
    painter - robot
    black white - color)
  (:init
    (up a2 a1) (up a3 a2) (up b2 b1) (up b3 b2)
    (down a1 a2) (down a2 a3) (down b1 b2) (down b2 b3)
    (right b1 a1) (right b2 a2) (right b3 a3)
    (left a1 b1) (left a2 b2) (left a3 b3)
    (robot-at painter a1) (clear a2) (clear a3) (clear b1) (clear b2) (clear b3)
    (robot-has painter black) (available-color black) (available-color white))
  (:goal (and (painted a2 white) (painted b2 black) (painted a3 black) (painted b3 white))))
