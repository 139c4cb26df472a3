; Once both gins are served, the closest way to start the cocktail is to pour one of them into the
; shaker and refill it.
(define (problem borrowed-gin) (:domain barman)
  (:objects left right - hand tin - shaker l0 l1 l2 - level shot1 shot2 shot3 - shot
    gin lime - ingredient gimlet - cocktail tap1 tap2 - dispenser)
  (:init
    (handempty left) (handempty right) (ontable tin) (ontable shot1) (ontable shot2) (ontable shot3)
    (empty tin) (empty shot1) (empty shot2) (empty shot3) (dispenses tap1 gin) (dispenses tap2 lime)
    (next l0 l1) (next l1 l2) (shaker-level tin l0) (shaker-empty-level tin l0)
    (cocktail-part1 gimlet gin) (cocktail-part2 gimlet lime) (clean tin) (clean shot1) (clean shot2)
    (clean shot3))
  (:goal (and (contains shot1 gimlet) (contains shot2 gin) (contains shot3 gin))))
