; Robots paint a tiled floor. A robot paints the tile above or below its own, and nobody may step
; on a painted tile.
(define (domain floor-tile)
  (:requirements :strips :typing)
  (:types robot tile color)

  (:predicates
    (up ?neighbour - tile ?tile - tile)  ; the neighbour is above the tile
    (down ?neighbour - tile ?tile - tile)
    (right ?neighbour - tile ?tile - tile)
    (left ?neighbour - tile ?tile - tile)
    (clear ?tile - tile)                 ; has neither paint nor a robot
    (painted ?tile - tile ?color - color)
    (robot-at ?robot - robot ?tile - tile)
    (robot-has ?robot - robot ?color - color)
    (available-color ?color - color)
    (free-color ?robot - robot)          ; no action uses it
  )

  (:action change-color
    :parameters (?robot - robot ?old - color ?new - color)
    :precondition (and (robot-has ?robot ?old) (available-color ?new))
    :effect (and (robot-has ?robot ?new)
                 (not (robot-has ?robot ?old))))

  (:action paint-up
    :parameters (?robot - robot ?target - tile ?here - tile ?color - color)
    :precondition (and (robot-at ?robot ?here) (up ?target ?here) (clear ?target)
                       (robot-has ?robot ?color))
    :effect (and (painted ?target ?color)
                 (not (clear ?target))))

  (:action paint-down
    :parameters (?robot - robot ?target - tile ?here - tile ?color - color)
    :precondition (and (robot-at ?robot ?here) (down ?target ?here) (clear ?target)
                       (robot-has ?robot ?color))
    :effect (and (painted ?target ?color)
                 (not (clear ?target))))

  (:action up
    :parameters (?robot - robot ?from - tile ?to - tile)
    :precondition (and (robot-at ?robot ?from) (up ?to ?from) (clear ?to))
    :effect (and (robot-at ?robot ?to) (clear ?from)
                 (not (robot-at ?robot ?from)) (not (clear ?to))))

  (:action down
    :parameters (?robot - robot ?from - tile ?to - tile)
    :precondition (and (robot-at ?robot ?from) (down ?to ?from) (clear ?to))
    :effect (and (robot-at ?robot ?to) (clear ?from)
                 (not (robot-at ?robot ?from)) (not (clear ?to))))

  (:action right
    :parameters (?robot - robot ?from - tile ?to - tile)
    :precondition (and (robot-at ?robot ?from) (right ?to ?from) (clear ?to))
    :effect (and (robot-at ?robot ?to) (clear ?from)
                 (not (robot-at ?robot ?from)) (not (clear ?to))))

  (:action left
    :parameters (?robot - robot ?from - tile ?to - tile)
    :precondition (and (robot-at ?robot ?from) (left ?to ?from) (clear ?to))
    :effect (and (robot-at ?robot ?to) (clear ?from)
                 (not (robot-at ?robot ?from)) (not (clear ?to))))
)
