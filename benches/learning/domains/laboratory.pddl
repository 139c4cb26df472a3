; Each sample goes through its assays in order. An assay needs an instrument of its method, which
; must be flushed after each use, with a bottle of solvent that is then refilled at the tap.
(define (domain laboratory)
  (:requirements :adl :derived-predicates)
  (:types room sample assay method instrument)
  (:predicates
    (door ?a ?b - room) (tap ?r - room) (stands-in ?i - instrument ?r - room)
    (offers ?i - instrument ?m - method) (uses ?a - assay ?m - method)
    (assay-of ?a - assay ?s - sample) (after ?a ?earlier - assay)
    (in ?r - room) (kept-in ?s - sample ?r - room) (carried ?s - sample) (tray-free)
    (flushed ?i - instrument) (bottle-full) (run ?a - assay)
    (due ?a - assay) (reported ?s - sample))
  (:derived (due ?a - assay)
    (and (not (run ?a)) (forall (?b - assay) (imply (after ?a ?b) (run ?b)))))
  (:derived (reported ?s - sample) (forall (?a - assay) (imply (assay-of ?a ?s) (run ?a))))
  (:action go
    :parameters (?a ?b - room)
    :precondition (and (in ?a) (door ?a ?b))
    :effect (and (in ?b) (not (in ?a))))
  (:action collect
    :parameters (?s - sample ?r - room)
    :precondition (and (in ?r) (kept-in ?s ?r) (tray-free))
    :effect (and (carried ?s) (not (kept-in ?s ?r)) (not (tray-free))))
  (:action store
    :parameters (?s - sample ?r - room)
    :precondition (and (in ?r) (carried ?s))
    :effect (and (kept-in ?s ?r) (tray-free) (not (carried ?s))))
  (:action refill
    :parameters (?r - room)
    :precondition (and (in ?r) (tap ?r))
    :effect (bottle-full))
  (:action flush
    :parameters (?i - instrument ?r - room)
    :precondition (and (in ?r) (stands-in ?i ?r) (bottle-full) (not (flushed ?i)))
    :effect (and (flushed ?i) (not (bottle-full))))
  (:action measure
    :parameters (?a - assay ?s - sample ?m - method ?i - instrument ?r - room)
    :precondition (and (in ?r) (stands-in ?i ?r) (offers ?i ?m) (uses ?a ?m) (assay-of ?a ?s)
                       (carried ?s) (due ?a) (flushed ?i))
    :effect (and (run ?a) (not (flushed ?i)))))
