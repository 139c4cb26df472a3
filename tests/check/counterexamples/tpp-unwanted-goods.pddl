; The salt has no goal, so its distance to one is infinite.
(define (problem unwanted-goods) (:domain tpp-propositional)
  (:objects flour salt - goods van - truck shop - market home - depot l0 l1 - level)
  (:init
    (next l1 l0) (connected home shop) (connected shop home) (at van home) (on-sale flour shop l1)
    (stored flour l0) (ready-to-load flour shop l0) (loaded flour van l0) (on-sale salt shop l1)
    (stored salt l0) (ready-to-load salt shop l0) (loaded salt van l0))
  (:goal (and (stored flour l1))))
