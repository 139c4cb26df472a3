; A new seat and leg come from one rough board, and an old rail gets a new coat.
(define (problem stool)
  (:domain woodworking)
  (:objects
    bandsaw - highspeed-saw handsaw - saw plane - planer sander - grinder
    brush - glazer bath - immersion-varnisher gun - spray-varnisher
    red blue - acolour
    oak - awood
    seat leg rail - part
    plank - board
    s0 s1 s2 s3 s4 s5 - aboardsize)
  (:init
    (grind-treatment-change varnished colourfragments) (grind-treatment-change glazed untreated)
    (grind-treatment-change untreated untreated) (grind-treatment-change colourfragments untreated)
    (is-smooth smooth) (is-smooth verysmooth) (empty bandsaw)
    (has-colour brush blue) (has-colour bath red) (has-colour gun red)
    (boardsize-successor s0 s1) (boardsize-successor s1 s2) (boardsize-successor s2 s3)
    (boardsize-successor s3 s4) (boardsize-successor s4 s5)
    (available plank) (boardsize plank s5) (wood plank oak) (surface-condition plank rough)
    (unused seat) (goalsize seat medium) (unused leg) (goalsize leg small)
    (available rail) (goalsize rail small) (wood rail oak) (surface-condition rail smooth)
    (treatment rail varnished) (colour rail red))
  (:goal (and (wood seat oak) (surface-condition seat verysmooth) (colour seat red)
              (available leg) (treatment leg glazed) (colour rail blue))))
