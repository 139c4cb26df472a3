; Genome edit distance. An edit cuts a piece out of a ring of genes, one gene at a time, and splices
; it in again: elsewhere, or reversed, or both.
(define (domain ged)
  (:requirements :strips :equality :negative-preconditions :action-costs)

  (:predicates
    (cw ?x ?y)  ; clockwise, y follows x
    (normal ?x) (inverted ?x)
    (idle) (cutting) (have-cut) (finished)
    (splicing) (splicing-last) (splice-next ?x)
    (inverse-splicing) (inverse-splicing-last) (inverse-splice-next ?x)
    (cut-point-1 ?x) (cut-point-2 ?x) (last-cut-point ?x)
    (splice-point-1 ?x) (splice-point-2 ?x)
    (s-first ?x) (s-next ?x ?y) (s-last ?x)  ; the piece that is cut out
  )
  (:functions (total-cost) - number)

  (:action begin-cut
    :parameters (?x ?y)
    :precondition (and (idle) (cw ?x ?y) (not (= ?x ?y)))
    :effect (and (cutting) (cut-point-1 ?x) (last-cut-point ?x) (s-first ?y) (s-last ?y)
                 (not (idle)) (not (cw ?x ?y))))

  (:action continue-cut
    :parameters (?x ?y)
    :precondition (and (cutting) (s-last ?x) (cw ?x ?y) (not (= ?x ?y)))
    :effect (and (s-next ?x ?y) (s-last ?y)
                 (not (cw ?x ?y)) (not (s-last ?x))))

  (:action end-cut-1
    :parameters (?x ?y)
    :precondition (and (cutting) (s-last ?x) (cw ?x ?y) (not (= ?x ?y)))
    :effect (and (cut-point-2 ?y)
                 (not (cw ?x ?y))))

  (:action end-cut-2
    :parameters (?x ?y)
    :precondition (and (cutting) (cut-point-1 ?x) (cut-point-2 ?y))
    :effect (and (have-cut) (cw ?x ?y)
                 (not (cutting)) (not (cut-point-1 ?x)) (not (cut-point-2 ?y))))

  (:action begin-transpose-splice
    :parameters (?x ?y)
    :precondition (and (have-cut) (cw ?x ?y) (not (= ?x ?y)))
    :effect (and (splicing) (splice-point-1 ?x) (splice-point-2 ?y)
                 (not (have-cut)) (not (cw ?x ?y))
                 (increase (total-cost) 2)))

  (:action continue-splice-1
    :parameters (?x ?y)
    :precondition (and (splicing) (s-first ?x) (s-next ?x ?y))
    :effect (and (s-first ?y) (splice-next ?x)
                 (not (s-first ?x)) (not (s-next ?x ?y)) (not (splicing))))

  (:action continue-splice-2
    :parameters (?x ?y)
    :precondition (and (splice-next ?x) (splice-point-1 ?y))
    :effect (and (splicing) (cw ?y ?x) (splice-point-1 ?x)
                 (not (splice-point-1 ?y)) (not (splice-next ?x))))

  (:action end-splice-1
    :parameters (?x ?y)
    :precondition (and (splicing) (splice-point-1 ?y) (s-first ?x) (s-last ?x))
    :effect (and (splicing-last) (cw ?y ?x) (splice-point-1 ?x)
                 (not (splicing)) (not (s-first ?x)) (not (s-last ?x)) (not (splice-point-1 ?y))))

  (:action end-splice-2
    :parameters (?x ?y)
    :precondition (and (splicing-last) (splice-point-1 ?x) (splice-point-2 ?y))
    :effect (and (finished) (cw ?x ?y)
                 (not (splicing-last)) (not (splice-point-1 ?x)) (not (splice-point-2 ?y))))

  (:action begin-transverse-splice
    :parameters (?x ?y)
    :precondition (and (have-cut) (cw ?x ?y) (not (= ?x ?y)))
    :effect (and (inverse-splicing) (splice-point-1 ?x) (splice-point-2 ?y)
                 (not (have-cut)) (not (cw ?x ?y))
                 (increase (total-cost) 2)))

  (:action begin-inverse-splice
    :parameters (?x ?y)
    :precondition (and (have-cut) (cw ?x ?y) (last-cut-point ?x) (not (= ?x ?y)))
    :effect (and (inverse-splicing) (splice-point-1 ?x) (splice-point-2 ?y)
                 (not (have-cut)) (not (cw ?x ?y))
                 (increase (total-cost) 1)))

  (:action begin-inverse-splice-special-case
    :parameters (?x)
    :precondition (and (have-cut) (cw ?x ?x) (last-cut-point ?x))
    :effect (and (inverse-splicing) (splice-point-1 ?x) (splice-point-2 ?x)
                 (not (have-cut)) (not (cw ?x ?x))
                 (increase (total-cost) 1)))

  (:action continue-inverse-splice-1a
    :parameters (?x ?y)
    :precondition (and (inverse-splicing) (normal ?x) (s-last ?x) (s-next ?y ?x))
    :effect (and (s-last ?y) (inverse-splice-next ?x) (inverted ?x)
                 (not (s-last ?x)) (not (s-next ?y ?x)) (not (normal ?x))
                 (not (inverse-splicing))))

  (:action continue-inverse-splice-1b
    :parameters (?x ?y)
    :precondition (and (inverse-splicing) (inverted ?x) (s-last ?x) (s-next ?y ?x))
    :effect (and (s-last ?y) (inverse-splice-next ?x) (normal ?x)
                 (not (s-last ?x)) (not (s-next ?y ?x)) (not (inverted ?x))
                 (not (inverse-splicing))))

  (:action continue-inverse-splice-2
    :parameters (?x ?y)
    :precondition (and (inverse-splice-next ?x) (splice-point-1 ?y))
    :effect (and (inverse-splicing) (cw ?y ?x) (splice-point-1 ?x)
                 (not (inverse-splice-next ?x)) (not (splice-point-1 ?y))))

  (:action end-inverse-splice-1a
    :parameters (?x ?y)
    :precondition (and (inverse-splicing) (normal ?x) (splice-point-1 ?y) (s-first ?x)
                       (s-last ?x))
    :effect (and (inverse-splicing-last) (cw ?y ?x) (splice-point-1 ?x) (inverted ?x)
                 (not (inverse-splicing)) (not (splice-point-1 ?y)) (not (s-first ?x))
                 (not (s-last ?x)) (not (normal ?x))))

  (:action end-inverse-splice-1b
    :parameters (?x ?y)
    :precondition (and (inverse-splicing) (inverted ?x) (splice-point-1 ?y) (s-first ?x)
                       (s-last ?x))
    :effect (and (inverse-splicing-last) (cw ?y ?x) (splice-point-1 ?x) (normal ?x)
                 (not (inverse-splicing)) (not (splice-point-1 ?y)) (not (s-first ?x))
                 (not (s-last ?x)) (not (inverted ?x))))

  (:action end-inverse-splice-2
    :parameters (?x ?y)
    :precondition (and (inverse-splicing-last) (splice-point-1 ?x) (splice-point-2 ?y))
    :effect (and (finished) (cw ?x ?y)
                 (not (inverse-splicing-last)) (not (splice-point-1 ?x))
                 (not (splice-point-2 ?y))))

  (:action invert-single-gene-a
    :parameters (?x)
    :precondition (and (idle) (normal ?x))
    :effect (and (inverted ?x)
                 (not (normal ?x))
                 (increase (total-cost) 1)))

  (:action invert-single-gene-b
    :parameters (?x)
    :precondition (and (idle) (inverted ?x))
    :effect (and (normal ?x)
                 (not (inverted ?x))
                 (increase (total-cost) 1)))

  (:action reset-1
    :parameters (?x)
    :precondition (and (finished) (last-cut-point ?x))
    :effect (and (idle)
                 (not (last-cut-point ?x)) (not (finished))))
)
