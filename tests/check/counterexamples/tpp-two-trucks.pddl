; Either truck buys the flour as soon as the other, and no single atom says that one of them has
; loaded it.
(define (problem two-trucks) (:domain tpp-propositional)
  (:objects flour - goods van lorry - truck shop - market home - depot l0 l1 - level)
  (:init
    (next l1 l0) (connected home shop) (connected shop home) (at van home) (at lorry home)
    (on-sale flour shop l1) (stored flour l0) (ready-to-load flour shop l0) (loaded flour van l0)
    (loaded flour lorry l0))
  (:goal (and (stored flour l1))))
