; The genes b and c are the wrong way round, and e and d have changed places.
(define (problem five-genes)
  (:domain ged)
  (:objects
    a b c d e)
  (:init
    (idle) (= (total-cost) 0)
    (cw a c) (cw c b) (cw b e) (cw e d) (cw d a)
    (normal a) (inverted b) (inverted c) (normal d) (normal e))
  (:goal (and (cw a b) (cw b c) (cw c d) (cw d e) (cw e a)
              (normal a) (normal b) (normal c) (normal d) (normal e)))
  (:metric minimize (total-cost)))
