; A man walks a one-way path, picks up spanners and tightens nuts. A spanner breaks after one
; nut.
(define (domain spanner)
  (:requirements :strips :typing)
  (:types location locatable - object
          man spanner nut - locatable)

  (:predicates
    (link ?from - location ?to - location)  ; there is no way back
    (at ?thing - locatable ?place - location)
    (carrying ?man - man ?tool - spanner)
    (usable ?tool - spanner)
    (loose ?nut - nut)
    (tightened ?nut - nut)
  )

  (:action walk
    :parameters (?from - location ?to - location ?man - man)
    :precondition (and (at ?man ?from) (link ?from ?to))
    :effect (and (at ?man ?to)
                 (not (at ?man ?from))))

  (:action pickup_spanner
    :parameters (?place - location ?tool - spanner ?man - man)
    :precondition (and (at ?man ?place) (at ?tool ?place))
    :effect (and (carrying ?man ?tool)
                 (not (at ?tool ?place))))

  (:action tighten_nut
    :parameters (?place - location ?tool - spanner ?man - man ?nut - nut)
    :precondition (and (at ?man ?place) (at ?nut ?place) (loose ?nut) (carrying ?man ?tool)
                       (usable ?tool))
    :effect (and (tightened ?nut)
                 (not (loose ?nut)) (not (usable ?tool))))
)
