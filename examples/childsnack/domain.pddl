; Sandwiches are made in a kitchen and carried to children on trays. A child with an allergy
; needs one without gluten.
(define (domain child-snack)
  (:requirements :strips :typing)
  (:types child sandwich bread-portion content-portion tray place)
  (:constants kitchen - place)

  (:predicates
    (allergic_gluten ?child - child)
    (not_allergic_gluten ?child - child)
    (waiting ?child - child ?table - place)
    (served ?child - child)
    (at_kitchen_bread ?bread - bread-portion)
    (no_gluten_bread ?bread - bread-portion)
    (at_kitchen_content ?filling - content-portion)
    (no_gluten_content ?filling - content-portion)
    (notexist ?snack - sandwich)  ; not made yet
    (at_kitchen_sandwich ?snack - sandwich)
    (no_gluten_sandwich ?snack - sandwich)
    (ontray ?snack - sandwich ?tray - tray)
    (at ?tray - tray ?place - place)
  )

  (:action make_sandwich_no_gluten
    :parameters (?snack - sandwich ?bread - bread-portion ?filling - content-portion)
    :precondition (and (notexist ?snack) (at_kitchen_bread ?bread)
                       (at_kitchen_content ?filling) (no_gluten_bread ?bread)
                       (no_gluten_content ?filling))
    :effect (and (at_kitchen_sandwich ?snack) (no_gluten_sandwich ?snack)
                 (not (notexist ?snack)) (not (at_kitchen_bread ?bread))
                 (not (at_kitchen_content ?filling))))

  (:action make_sandwich
    :parameters (?snack - sandwich ?bread - bread-portion ?filling - content-portion)
    :precondition (and (notexist ?snack) (at_kitchen_bread ?bread)
                       (at_kitchen_content ?filling))
    :effect (and (at_kitchen_sandwich ?snack)
                 (not (notexist ?snack)) (not (at_kitchen_bread ?bread))
                 (not (at_kitchen_content ?filling))))

  (:action put_on_tray
    :parameters (?snack - sandwich ?tray - tray)
    :precondition (and (at_kitchen_sandwich ?snack) (at ?tray kitchen))
    :effect (and (ontray ?snack ?tray)
                 (not (at_kitchen_sandwich ?snack))))

  (:action serve_sandwich_no_gluten
    :parameters (?snack - sandwich ?child - child ?tray - tray ?table - place)
    :precondition (and (allergic_gluten ?child) (no_gluten_sandwich ?snack)
                       (waiting ?child ?table) (at ?tray ?table) (ontray ?snack ?tray))
    :effect (and (served ?child)
                 (not (ontray ?snack ?tray))))

  (:action serve_sandwich
    :parameters (?snack - sandwich ?child - child ?tray - tray ?table - place)
    :precondition (and (not_allergic_gluten ?child) (waiting ?child ?table)
                       (at ?tray ?table) (ontray ?snack ?tray))
    :effect (and (served ?child)
                 (not (ontray ?snack ?tray))))

  (:action move_tray
    :parameters (?tray - tray ?from - place ?to - place)
    :precondition (at ?tray ?from)
    :effect (and (at ?tray ?to)
                 (not (at ?tray ?from))))
)
