; Machines shape, finish, drill and paint parts. In one time step a machine works on one part and
; a part visits one machine. Most machines undo some earlier work.
(define (domain schedule)
  (:requirements :strips :typing :negative-preconditions :equality :conditional-effects)
  (:types part machine ashape surface colour temperature-type width anorient)
  (:constants polisher roller lathe grinder punch drill-press - machine
              spray-painter immersion-painter - machine
              polished smooth rough - surface
              cold hot - temperature-type
              cylindrical - ashape)

  (:predicates
    (shape ?part - part ?shape - ashape)
    (surface-condition ?part - part ?finish - surface)
    (painted ?part - part ?colour - colour)
    (temperature ?part - part ?heat - temperature-type)
    (has-hole ?part - part ?width - width ?side - anorient)
    (has-paint ?machine - machine ?colour - colour)
    (has-bit ?machine - machine ?width - width)
    (can-orient ?machine - machine ?side - anorient)
    (busy ?machine - machine)  ; in this time step
    (scheduled ?part - part)   ; in this time step
    (objscheduled)             ; some work has been scheduled
  )

  (:action do-polish
    :parameters (?part - part)
    :precondition (and (not (scheduled ?part)) (not (busy polisher)) (temperature ?part cold))
    :effect (and (scheduled ?part) (busy polisher) (objscheduled)
                 (surface-condition ?part polished)
                 (forall (?old-surface - surface)
                    (when (and (surface-condition ?part ?old-surface) (not (= ?old-surface polished)))
                          (not (surface-condition ?part ?old-surface))))))

  ; Nothing cools a part down again.
  (:action do-roll
    :parameters (?part - part)
    :precondition (and (not (scheduled ?part)) (not (busy roller)))
    :effect (and (scheduled ?part) (busy roller) (objscheduled) (shape ?part cylindrical)
                 (temperature ?part hot)
                 (forall (?old-shape - ashape)
                    (when (and (shape ?part ?old-shape) (not (= ?old-shape cylindrical)))
                          (not (shape ?part ?old-shape))))
                 (forall (?old-heat - temperature-type)
                    (when (and (temperature ?part ?old-heat) (not (= ?old-heat hot)))
                          (not (temperature ?part ?old-heat))))
                 (forall (?old-surface - surface)
                    (when (surface-condition ?part ?old-surface)
                          (not (surface-condition ?part ?old-surface))))
                 (forall (?old-colour - colour)
                    (when (painted ?part ?old-colour) (not (painted ?part ?old-colour))))
                 (forall (?old-width - width ?old-side - anorient)
                    (when (has-hole ?part ?old-width ?old-side)
                          (not (has-hole ?part ?old-width ?old-side))))))

  (:action do-lathe
    :parameters (?part - part)
    :precondition (and (not (scheduled ?part)) (not (busy lathe)))
    :effect (and (scheduled ?part) (busy lathe) (objscheduled) (shape ?part cylindrical)
                 (surface-condition ?part rough)
                 (forall (?old-shape - ashape)
                    (when (and (shape ?part ?old-shape) (not (= ?old-shape cylindrical)))
                          (not (shape ?part ?old-shape))))
                 (forall (?old-surface - surface)
                    (when (and (surface-condition ?part ?old-surface) (not (= ?old-surface rough)))
                          (not (surface-condition ?part ?old-surface))))
                 (forall (?old-colour - colour)
                    (when (painted ?part ?old-colour) (not (painted ?part ?old-colour))))))

  (:action do-grind
    :parameters (?part - part)
    :precondition (and (not (scheduled ?part)) (not (busy grinder)))
    :effect (and (scheduled ?part) (busy grinder) (objscheduled)
                 (surface-condition ?part smooth)
                 (forall (?old-surface - surface)
                    (when (and (surface-condition ?part ?old-surface) (not (= ?old-surface smooth)))
                          (not (surface-condition ?part ?old-surface))))
                 (forall (?old-colour - colour)
                    (when (painted ?part ?old-colour) (not (painted ?part ?old-colour))))))

  (:action do-punch
    :parameters (?part - part ?width - width ?side - anorient)
    :precondition (and (not (scheduled ?part)) (not (busy punch)) (temperature ?part cold)
                       (has-bit punch ?width) (can-orient punch ?side)
                       (not (has-hole ?part ?width ?side)))
    :effect (and (scheduled ?part) (busy punch) (objscheduled) (has-hole ?part ?width ?side)
                 (surface-condition ?part rough)
                 (forall (?old-surface - surface)
                    (when (and (surface-condition ?part ?old-surface) (not (= ?old-surface rough)))
                          (not (surface-condition ?part ?old-surface))))))

  (:action do-drill-press
    :parameters (?part - part ?width - width ?side - anorient)
    :precondition (and (not (scheduled ?part)) (not (busy drill-press))
                       (temperature ?part cold) (has-bit drill-press ?width)
                       (can-orient drill-press ?side) (not (has-hole ?part ?width ?side)))
    :effect (and (scheduled ?part) (busy drill-press) (objscheduled)
                 (has-hole ?part ?width ?side)))

  (:action do-spray-paint
    :parameters (?part - part ?colour - colour)
    :precondition (and (not (scheduled ?part)) (not (busy spray-painter))
                       (temperature ?part cold) (has-paint spray-painter ?colour))
    :effect (and (scheduled ?part) (busy spray-painter) (objscheduled) (painted ?part ?colour)
                 (forall (?old-colour - colour)
                    (when (and (painted ?part ?old-colour) (not (= ?old-colour ?colour)))
                          (not (painted ?part ?old-colour))))
                 (forall (?old-surface - surface)
                    (when (surface-condition ?part ?old-surface)
                          (not (surface-condition ?part ?old-surface))))))

  (:action do-immersion-paint
    :parameters (?part - part ?colour - colour)
    :precondition (and (not (scheduled ?part)) (not (busy immersion-painter))
                       (has-paint immersion-painter ?colour))
    :effect (and (scheduled ?part) (busy immersion-painter) (objscheduled)
                 (painted ?part ?colour)
                 (forall (?old-colour - colour)
                    (when (and (painted ?part ?old-colour) (not (= ?old-colour ?colour)))
                          (not (painted ?part ?old-colour))))))

  ; Free every part and every machine.
  (:action do-time-step
    :parameters ()
    :precondition (objscheduled)
    :effect (and (forall (?any-part - part)
                    (when (scheduled ?any-part) (not (scheduled ?any-part))))
                 (forall (?any-machine - machine)
                    (when (busy ?any-machine) (not (busy ?any-machine))))))
)
