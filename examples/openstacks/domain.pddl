; An order takes up a stack from its start until it is shipped. A product is made once, when all the
; orders that include it have started. Each stack costs one.
(define (domain openstacks)
  (:requirements :adl :action-costs)
  (:types order product count)

  (:predicates
    (includes ?order - order ?product - product)
    (waiting ?order - order)
    (started ?order - order)
    (shipped ?order - order)
    (made ?product - product)
    (stacks-avail ?count - count)
    (next-count ?few - count ?more - count)
  )
  (:functions (total-cost) - number)

  (:action open-new-stack
    :parameters (?few - count ?more - count)
    :precondition (and (stacks-avail ?few) (next-count ?few ?more))
    :effect (and (stacks-avail ?more)
                 (not (stacks-avail ?few))
                 (increase (total-cost) 1)))

  (:action start-order
    :parameters (?order - order ?more - count ?few - count)
    :precondition (and (waiting ?order) (stacks-avail ?more) (next-count ?few ?more))
    :effect (and (started ?order) (stacks-avail ?few)
                 (not (waiting ?order)) (not (stacks-avail ?more))))

  (:action make-product
    :parameters (?product - product)
    :precondition (and (not (made ?product))
                       (forall (?order - order)
                         (imply (includes ?order ?product) (started ?order))))
    :effect (made ?product))

  (:action ship-order
    :parameters (?order - order ?few - count ?more - count)
    :precondition (and (started ?order) (stacks-avail ?few) (next-count ?few ?more)
                       (forall (?product - product)
                         (imply (includes ?order ?product) (made ?product))))
    :effect (and (shipped ?order) (stacks-avail ?more)
                 (not (started ?order)) (not (stacks-avail ?few))))
)
