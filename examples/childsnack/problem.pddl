; There is just enough for one gluten-free sandwich, and Ada must get it.
(define (problem three-lunches)
  (:domain child-snack)
  (:objects
    ada ben cleo - child
    snack1 snack2 snack3 - sandwich
    rice-cake rye wheat - bread-portion
    cheese seitan sausage - content-portion
    trolley - tray
    window porch - place)
  (:init
    (allergic_gluten ada) (not_allergic_gluten ben) (not_allergic_gluten cleo)
    (waiting ada porch) (waiting ben window) (waiting cleo porch)
    (at_kitchen_bread rice-cake) (at_kitchen_bread rye) (at_kitchen_bread wheat)
    (at_kitchen_content cheese) (at_kitchen_content seitan) (at_kitchen_content sausage)
    (no_gluten_bread rice-cake) (no_gluten_content cheese)
    (notexist snack1) (notexist snack2) (notexist snack3)
    (at trolley kitchen))
  (:goal (and (served ada) (served ben) (served cleo))))
