; A robot with two hands fills shot glasses from dispensers and mixes cocktails of two
; ingredients in a shaker.
(define (domain barman)
  (:requirements :strips :typing)
  (:types hand level dispenser beverage container - object
          shot shaker - container
          ingredient cocktail - beverage)

  (:predicates
    (handempty ?hand - hand)
    (holding ?hand - hand ?vessel - container)
    (ontable ?vessel - container)
    (empty ?vessel - container)
    (clean ?vessel - container)
    (contains ?vessel - container ?drink - beverage)
    (used ?vessel - container ?drink - beverage)  ; has traces of the drink
    (unshaked ?shaker - shaker)                   ; holds loose ingredients
    (shaked ?shaker - shaker)                     ; holds a finished cocktail
    (shaker-level ?shaker - shaker ?level - level)
    (shaker-empty-level ?shaker - shaker ?level - level)
    (next ?lower - level ?higher - level)
    (dispenses ?tap - dispenser ?part - ingredient)
    (cocktail-part1 ?mix - cocktail ?part - ingredient)
    (cocktail-part2 ?mix - cocktail ?part - ingredient)
  )

  (:action grasp
    :parameters (?hand - hand ?item - container)
    :precondition (and (ontable ?item) (handempty ?hand))
    :effect (and (holding ?hand ?item)
                 (not (ontable ?item)) (not (handempty ?hand))))

  (:action leave
    :parameters (?hand - hand ?item - container)
    :precondition (holding ?hand ?item)
    :effect (and (ontable ?item) (handempty ?hand)
                 (not (holding ?hand ?item))))

  (:action fill-shot
    :parameters (?glass - shot ?part - ingredient ?hand - hand ?free-hand - hand
                 ?tap - dispenser)
    :precondition (and (holding ?hand ?glass) (handempty ?free-hand) (dispenses ?tap ?part)
                       (empty ?glass) (clean ?glass))
    :effect (and (contains ?glass ?part) (used ?glass ?part)
                 (not (empty ?glass)) (not (clean ?glass))))

  ; A glass needs no cleaning to take the same ingredient again.
  (:action refill-shot
    :parameters (?glass - shot ?part - ingredient ?hand - hand ?free-hand - hand
                 ?tap - dispenser)
    :precondition (and (holding ?hand ?glass) (handempty ?free-hand) (dispenses ?tap ?part)
                       (empty ?glass) (used ?glass ?part))
    :effect (and (contains ?glass ?part)
                 (not (empty ?glass))))

  (:action empty-shot
    :parameters (?hand - hand ?glass - shot ?drink - beverage)
    :precondition (and (holding ?hand ?glass) (contains ?glass ?drink))
    :effect (and (empty ?glass)
                 (not (contains ?glass ?drink))))

  (:action clean-shot
    :parameters (?glass - shot ?drink - beverage ?hand - hand ?free-hand - hand)
    :precondition (and (holding ?hand ?glass) (handempty ?free-hand) (empty ?glass)
                       (used ?glass ?drink))
    :effect (and (clean ?glass)
                 (not (used ?glass ?drink))))

  ; The first ingredient of a cocktail.
  (:action pour-shot-to-clean-shaker
    :parameters (?glass - shot ?part - ingredient ?shaker - shaker ?hand - hand ?old - level
                 ?new - level)
    :precondition (and (holding ?hand ?glass) (contains ?glass ?part) (empty ?shaker)
                       (clean ?shaker) (shaker-level ?shaker ?old) (next ?old ?new))
    :effect (and (empty ?glass) (contains ?shaker ?part) (unshaked ?shaker)
                 (shaker-level ?shaker ?new)
                 (not (contains ?glass ?part)) (not (empty ?shaker)) (not (clean ?shaker))
                 (not (shaker-level ?shaker ?old))))

  ; A further ingredient.
  (:action pour-shot-to-used-shaker
    :parameters (?glass - shot ?part - ingredient ?shaker - shaker ?hand - hand ?old - level
                 ?new - level)
    :precondition (and (holding ?hand ?glass) (contains ?glass ?part) (unshaked ?shaker)
                       (shaker-level ?shaker ?old) (next ?old ?new))
    :effect (and (empty ?glass) (contains ?shaker ?part) (shaker-level ?shaker ?new)
                 (not (contains ?glass ?part)) (not (shaker-level ?shaker ?old))))

  (:action empty-shaker
    :parameters (?hand - hand ?shaker - shaker ?item - cocktail ?old - level ?new - level)
    :precondition (and (holding ?hand ?shaker) (contains ?shaker ?item) (shaked ?shaker)
                       (shaker-level ?shaker ?old) (shaker-empty-level ?shaker ?new))
    :effect (and (empty ?shaker) (shaker-level ?shaker ?new)
                 (not (contains ?shaker ?item)) (not (shaked ?shaker))
                 (not (shaker-level ?shaker ?old))))

  (:action clean-shaker
    :parameters (?hand - hand ?free-hand - hand ?shaker - shaker)
    :precondition (and (holding ?hand ?shaker) (handempty ?free-hand) (empty ?shaker))
    :effect (clean ?shaker))

  (:action shake
    :parameters (?item - cocktail ?part - ingredient ?other-part - ingredient ?shaker - shaker
                 ?hand - hand ?free-hand - hand)
    :precondition (and (holding ?hand ?shaker) (handempty ?free-hand) (unshaked ?shaker)
                       (cocktail-part1 ?item ?part) (cocktail-part2 ?item ?other-part)
                       (contains ?shaker ?part) (contains ?shaker ?other-part))
    :effect (and (shaked ?shaker) (contains ?shaker ?item)
                 (not (unshaked ?shaker)) (not (contains ?shaker ?part))
                 (not (contains ?shaker ?other-part))))

  (:action pour-shaker-to-shot
    :parameters (?drink - beverage ?glass - shot ?hand - hand ?shaker - shaker ?old - level
                 ?new - level)
    :precondition (and (holding ?hand ?shaker) (shaked ?shaker) (contains ?shaker ?drink)
                       (empty ?glass) (clean ?glass) (shaker-level ?shaker ?old)
                       (next ?new ?old))
    :effect (and (contains ?glass ?drink) (shaker-level ?shaker ?new)
                 (not (empty ?glass)) (not (clean ?glass)) (not (shaker-level ?shaker ?old))))
)
