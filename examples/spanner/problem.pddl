; Both spanners are needed, so walking past one is a dead end.
(define (problem garden-gate)
  (:domain spanner)
  (:objects
    fitter - man
    small large - spanner
    upper lower - nut
    shed lawn pond gate - location)
  (:init
    (link shed lawn) (link lawn pond) (link pond gate)
    (at fitter shed) (at small lawn) (at large pond) (usable small) (usable large)
    (at upper gate) (at lower gate) (loose upper) (loose lower))
  (:goal (and (tightened upper) (tightened lower))))
