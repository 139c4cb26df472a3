; Two rows of three cells, starting in the middle of one.
(define (problem six-cells)
  (:domain grid-visit-all)
  (:objects
    a1 b1 c1 a2 b2 c2 - place)
  (:init
    (connected a1 b1) (connected b1 a1) (connected b1 c1) (connected c1 b1) (connected c1 c2)
    (connected c2 c1) (connected c2 b2) (connected b2 c2) (connected b2 a2) (connected a2 b2)
    (connected a2 a1) (connected a1 a2) (connected b1 b2) (connected b2 b1)
    (at-robot b1) (visited b1))
  (:goal (and (visited a1) (visited b1) (visited c1) (visited a2) (visited b2) (visited c2))))
