; Every host gets a patch. Its guests must first move to free slots of other hosts, a guest must be
; quiesced to move, and it must run again in the end. One host is in maintenance at a time.
(define (domain patching)
  (:requirements :adl :derived-predicates)
  (:types host slot guest)
  (:predicates
    (slot-of ?s - slot ?h - host) (placed ?g - guest ?s - slot) (vacant ?s - slot)
    (running ?g - guest) (window-open) (fenced ?h - host) (down ?h - host) (patched ?h - host)
    (evacuated ?h - host))
  (:derived (evacuated ?h - host) (forall (?s - slot) (imply (slot-of ?s ?h) (vacant ?s))))
  (:action fence
    :parameters (?h - host)
    :precondition (window-open)
    :effect (and (fenced ?h) (not (window-open))))
  (:action quiesce
    :parameters (?g - guest)
    :precondition (running ?g)
    :effect (not (running ?g)))
  (:action resume
    :parameters (?g - guest)
    :precondition (not (running ?g))
    :effect (running ?g))
  (:action migrate
    :parameters (?g - guest ?from - slot ?source - host ?to - slot ?target - host)
    :precondition (and (not (running ?g)) (placed ?g ?from) (slot-of ?from ?source) (fenced ?source)
                       (vacant ?to) (slot-of ?to ?target) (not (fenced ?target)))
    :effect (and (placed ?g ?to) (vacant ?from) (not (placed ?g ?from)) (not (vacant ?to))))
  (:action power-off
    :parameters (?h - host)
    :precondition (and (fenced ?h) (evacuated ?h))
    :effect (down ?h))
  (:action patch
    :parameters (?h - host)
    :precondition (down ?h)
    :effect (patched ?h))
  (:action rejoin
    :parameters (?h - host)
    :precondition (fenced ?h)
    :effect (and (window-open) (not (fenced ?h)) (not (down ?h)))))
