; A lorry clears the ice from a town's one-way streets. It carries a few loads of grit, takes more at
; a depot, and must first tow away any car that is parked on a street.
(define (domain gritting)
  (:requirements :adl)
  (:types street load car)
  (:predicates
    (leads-to ?a ?b - street) (depot ?s - street) (pound ?s - street) (one-more ?a ?b - load)
    (lorry-on ?s - street) (carries ?l - load) (icy ?s - street)
    (parked ?c - car ?s - street) (towing ?c - car) (hook-free))
  (:action drive
    :parameters (?a ?b - street)
    :precondition (and (lorry-on ?a) (leads-to ?a ?b))
    :effect (and (lorry-on ?b) (not (lorry-on ?a))))
  (:action take-grit
    :parameters (?s - street ?old ?new - load)
    :precondition (and (lorry-on ?s) (depot ?s) (carries ?old) (one-more ?old ?new))
    :effect (and (carries ?new) (not (carries ?old))))
  (:action hook
    :parameters (?c - car ?s - street)
    :precondition (and (lorry-on ?s) (parked ?c ?s) (hook-free))
    :effect (and (towing ?c) (not (parked ?c ?s)) (not (hook-free))))
  (:action impound
    :parameters (?c - car ?s - street)
    :precondition (and (lorry-on ?s) (pound ?s) (towing ?c))
    :effect (and (hook-free) (not (towing ?c))))
  (:action grit
    :parameters (?s - street ?old ?new - load)
    :precondition (and (lorry-on ?s) (icy ?s) (hook-free) (carries ?old) (one-more ?new ?old)
                       (not (exists (?c - car) (parked ?c ?s))))
    :effect (and (carries ?new) (not (carries ?old)) (not (icy ?s)))))
