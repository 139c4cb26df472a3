; Two cocktails and a plain juice. The fourth glass is free for measuring.
(define (problem last-orders)
  (:domain barman)
  (:objects
    left right - hand
    tin - shaker
    glass1 glass2 glass3 glass4 - shot
    gin vodka juice - ingredient
    gimlet screwdriver - cocktail
    gin-tap vodka-tap juice-tap - dispenser
    dry half full - level)
  (:init
    (handempty left) (handempty right)
    (ontable tin) (ontable glass1) (ontable glass2) (ontable glass3) (ontable glass4)
    (empty tin) (empty glass1) (empty glass2) (empty glass3) (empty glass4)
    (clean tin) (clean glass1) (clean glass2) (clean glass3) (clean glass4)
    (shaker-level tin dry) (shaker-empty-level tin dry) (next dry half) (next half full)
    (dispenses gin-tap gin) (dispenses vodka-tap vodka) (dispenses juice-tap juice)
    (cocktail-part1 gimlet gin) (cocktail-part2 gimlet juice)
    (cocktail-part1 screwdriver vodka) (cocktail-part2 screwdriver juice))
  (:goal (and (contains glass1 gimlet) (contains glass2 screwdriver) (contains glass3 juice))))
