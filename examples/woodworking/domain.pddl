; Parts are sawn from boards, and then planed, ground, varnished or glazed.
(define (domain woodworking)
  (:requirements :strips :typing)
  (:types acolour awood woodobj machine surface treatmentstatus aboardsize apartsize - object
          highspeed-saw saw planer grinder glazer immersion-varnisher spray-varnisher - machine
          board part - woodobj)
  (:constants verysmooth smooth rough - surface
              varnished glazed untreated colourfragments - treatmentstatus
              natural - acolour
              small medium large - apartsize)

  (:predicates
    (unused ?part - part)  ; it is not cut yet
    (available ?piece - woodobj)
    (surface-condition ?piece - woodobj ?surface - surface)
    (treatment ?part - part ?coat - treatmentstatus)
    (colour ?part - part ?colour - acolour)
    (wood ?piece - woodobj ?wood - awood)
    (boardsize ?board - board ?size - aboardsize)
    (goalsize ?part - part ?size - apartsize)
    (boardsize-successor ?less - aboardsize ?more - aboardsize)
    (in-highspeed-saw ?board - board ?machine - highspeed-saw)
    (empty ?machine - highspeed-saw)
    (has-colour ?machine - machine ?colour - acolour)
    (grind-treatment-change ?coat - treatmentstatus ?rest - treatmentstatus)
    (is-smooth ?surface - surface)
  )

  (:action do-immersion-varnish
    :parameters (?part - part ?machine - immersion-varnisher ?colour - acolour
                 ?surface - surface)
    :precondition (and (available ?part) (has-colour ?machine ?colour)
                       (surface-condition ?part ?surface) (is-smooth ?surface)
                       (treatment ?part untreated))
    :effect (and (treatment ?part varnished) (colour ?part ?colour)
                 (not (treatment ?part untreated)) (not (colour ?part natural))))

  (:action do-spray-varnish
    :parameters (?part - part ?machine - spray-varnisher ?colour - acolour ?surface - surface)
    :precondition (and (available ?part) (has-colour ?machine ?colour)
                       (surface-condition ?part ?surface) (is-smooth ?surface)
                       (treatment ?part untreated))
    :effect (and (treatment ?part varnished) (colour ?part ?colour)
                 (not (treatment ?part untreated)) (not (colour ?part natural))))

  (:action do-glaze
    :parameters (?part - part ?machine - glazer ?colour - acolour)
    :precondition (and (available ?part) (has-colour ?machine ?colour)
                       (treatment ?part untreated))
    :effect (and (treatment ?part glazed) (colour ?part ?colour)
                 (not (treatment ?part untreated)) (not (colour ?part natural))))

  (:action do-grind
    :parameters (?part - part ?machine - grinder ?surface - surface ?colour - acolour
                 ?coat - treatmentstatus ?rest - treatmentstatus)
    :precondition (and (available ?part) (surface-condition ?part ?surface)
                       (colour ?part ?colour) (treatment ?part ?coat) (is-smooth ?surface)
                       (grind-treatment-change ?coat ?rest))
    :effect (and (surface-condition ?part verysmooth) (colour ?part natural)
                 (treatment ?part ?rest)
                 (not (surface-condition ?part ?surface)) (not (colour ?part ?colour))
                 (not (treatment ?part ?coat))))

  (:action do-plane
    :parameters (?part - part ?machine - planer ?surface - surface ?colour - acolour
                 ?coat - treatmentstatus)
    :precondition (and (available ?part) (surface-condition ?part ?surface)
                       (colour ?part ?colour) (treatment ?part ?coat))
    :effect (and (surface-condition ?part smooth) (colour ?part natural)
                 (treatment ?part untreated)
                 (not (surface-condition ?part ?surface)) (not (colour ?part ?colour))
                 (not (treatment ?part ?coat))))

  (:action load-highspeed-saw
    :parameters (?board - board ?machine - highspeed-saw)
    :precondition (and (empty ?machine) (available ?board))
    :effect (and (in-highspeed-saw ?board ?machine)
                 (not (available ?board)) (not (empty ?machine))))

  (:action unload-highspeed-saw
    :parameters (?board - board ?machine - highspeed-saw)
    :precondition (and (in-highspeed-saw ?board ?machine))
    :effect (and (available ?board) (empty ?machine)
                 (not (in-highspeed-saw ?board ?machine))))

  (:action cut-board-small
    :parameters (?board - board ?part - part ?machine - highspeed-saw ?wood - awood
                 ?surface - surface ?old - aboardsize ?new - aboardsize)
    :precondition (and (unused ?part) (goalsize ?part small) (in-highspeed-saw ?board ?machine)
                       (wood ?board ?wood) (surface-condition ?board ?surface)
                       (boardsize ?board ?old) (boardsize-successor ?new ?old))
    :effect (and (available ?part) (wood ?part ?wood) (surface-condition ?part ?surface)
                 (colour ?part natural) (treatment ?part untreated) (boardsize ?board ?new)
                 (not (unused ?part)) (not (boardsize ?board ?old))))

  (:action cut-board-medium
    :parameters (?board - board ?part - part ?machine - highspeed-saw ?wood - awood
                 ?surface - surface ?old - aboardsize ?i - aboardsize ?new - aboardsize)
    :precondition (and (unused ?part) (goalsize ?part medium) (in-highspeed-saw ?board ?machine)
                       (wood ?board ?wood) (surface-condition ?board ?surface)
                       (boardsize ?board ?old) (boardsize-successor ?new ?i)
                       (boardsize-successor ?i ?old))
    :effect (and (available ?part) (wood ?part ?wood) (surface-condition ?part ?surface)
                 (colour ?part natural) (treatment ?part untreated) (boardsize ?board ?new)
                 (not (unused ?part)) (not (boardsize ?board ?old))))

  (:action cut-board-large
    :parameters (?board - board ?part - part ?machine - highspeed-saw ?wood - awood
                 ?surface - surface ?old - aboardsize ?i - aboardsize ?j - aboardsize
                 ?new - aboardsize)
    :precondition (and (unused ?part) (goalsize ?part large) (in-highspeed-saw ?board ?machine)
                       (wood ?board ?wood) (surface-condition ?board ?surface)
                       (boardsize ?board ?old) (boardsize-successor ?new ?i)
                       (boardsize-successor ?i ?j) (boardsize-successor ?j ?old))
    :effect (and (available ?part) (wood ?part ?wood) (surface-condition ?part ?surface)
                 (colour ?part natural) (treatment ?part untreated) (boardsize ?board ?new)
                 (not (unused ?part)) (not (boardsize ?board ?old))))

  (:action do-saw-small
    :parameters (?board - board ?part - part ?machine - saw ?wood - awood ?surface - surface
                 ?old - aboardsize ?new - aboardsize)
    :precondition (and (unused ?part) (goalsize ?part small) (available ?board)
                       (wood ?board ?wood) (surface-condition ?board ?surface)
                       (boardsize ?board ?old) (boardsize-successor ?new ?old))
    :effect (and (available ?part) (wood ?part ?wood) (surface-condition ?part ?surface)
                 (colour ?part natural) (treatment ?part untreated) (boardsize ?board ?new)
                 (not (unused ?part)) (not (boardsize ?board ?old))))

  (:action do-saw-medium
    :parameters (?board - board ?part - part ?machine - saw ?wood - awood ?surface - surface
                 ?old - aboardsize ?i - aboardsize ?new - aboardsize)
    :precondition (and (unused ?part) (goalsize ?part medium) (available ?board)
                       (wood ?board ?wood) (surface-condition ?board ?surface)
                       (boardsize ?board ?old) (boardsize-successor ?new ?i)
                       (boardsize-successor ?i ?old))
    :effect (and (available ?part) (wood ?part ?wood) (surface-condition ?part ?surface)
                 (colour ?part natural) (treatment ?part untreated) (boardsize ?board ?new)
                 (not (unused ?part)) (not (boardsize ?board ?old))))

  (:action do-saw-large
    :parameters (?board - board ?part - part ?machine - saw ?wood - awood ?surface - surface
                 ?old - aboardsize ?i - aboardsize ?j - aboardsize ?new - aboardsize)
    :precondition (and (unused ?part) (goalsize ?part large) (available ?board)
                       (wood ?board ?wood) (surface-condition ?board ?surface)
                       (boardsize ?board ?old) (boardsize-successor ?new ?i)
                       (boardsize-successor ?i ?j) (boardsize-successor ?j ?old))
    :effect (and (available ?part) (wood ?part ?wood) (surface-condition ?part ?surface)
                 (colour ?part natural) (treatment ?part untreated) (boardsize ?board ?new)
                 (not (unused ?part)) (not (boardsize ?board ?old))))
)
