; Each order shares a product with the next, so two stacks are enough.
(define (problem bakery)
  (:domain openstacks)
  (:objects
    cafe hotel school - order
    bread cake pie - product
    n0 n1 n2 n3 - count)
  (:init
    (next-count n0 n1) (next-count n1 n2) (next-count n2 n3) (stacks-avail n0)
    (waiting cafe) (waiting hotel) (waiting school) (= (total-cost) 0)
    (includes cafe cake) (includes school cake) (includes school bread) (includes hotel bread)
    (includes hotel pie))
  (:goal (and (shipped cafe) (shipped hotel) (shipped school)))
  (:metric minimize (total-cost)))
