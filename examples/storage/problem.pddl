; Three crates fill a narrow depot, so the first must go to the very back.
(define (problem narrow-depot)
  (:domain storage)
  (:objects
    fork - hoist
    tea rice oil - crate
    box - container
    shed - depot
    slot1 slot2 slot3 door middle back - storearea
    yard - transitarea)
  (:init
    (in slot1 box) (in slot2 box) (in slot3 box) (in door shed) (in middle shed) (in back shed)
    (connected slot1 yard) (connected yard slot1) (connected slot2 yard) (connected yard slot2)
    (connected slot3 yard) (connected yard slot3) (connected yard door) (connected door yard)
    (connected door middle) (connected middle door) (connected middle back) (connected back middle)
    (on tea slot1) (on rice slot2) (on oil slot3) (in tea box) (in rice box) (in oil box)
    (at fork middle) (available fork) (clear door) (clear back))
  (:goal (and (in tea shed) (in rice shed) (in oil shed))))
