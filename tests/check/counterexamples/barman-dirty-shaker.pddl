; The shaker starts empty, but has to be cleaned before the first ingredient goes in.
(define (problem dirty-shaker) (:domain barman)
  (:objects left right - hand tin - shaker l0 l1 l2 - level shot1 - shot
    gin lime - ingredient gimlet - cocktail tap1 tap2 - dispenser)
  (:init
    (handempty left) (handempty right) (ontable tin) (ontable shot1) (empty tin) (empty shot1)
    (dispenses tap1 gin) (dispenses tap2 lime) (next l0 l1) (next l1 l2) (shaker-level tin l0)
    (shaker-empty-level tin l0) (cocktail-part1 gimlet gin) (cocktail-part2 gimlet lime)
    (clean shot1))
  (:goal (and (contains shot1 gimlet))))
