; The travelling purchaser: trucks buy goods at markets and store them at depots. Amounts are
; levels, and each action moves one unit from a source to a sink.
(define (domain tpp-propositional)
  (:requirements :strips :typing)
  (:types level place locatable - object
          market depot - place
          goods truck - locatable)

  (:predicates
    (next ?higher - level ?lower - level)
    (connected ?from - place ?to - place)
    (at ?truck - truck ?place - place)
    (on-sale ?goods - goods ?market - market ?amount - level)
    (ready-to-load ?goods - goods ?market - market ?amount - level)  ; bought, not loaded
    (loaded ?goods - goods ?truck - truck ?amount - level)
    (stored ?goods - goods ?amount - level)
  )

  (:action drive
    :parameters (?truck - truck ?from - place ?to - place)
    :precondition (and (at ?truck ?from) (connected ?from ?to))
    :effect (and (at ?truck ?to)
                 (not (at ?truck ?from))))

  (:action load
    :parameters (?goods - goods ?truck - truck ?market - market ?source-after - level
                 ?source - level ?sink - level ?sink-after - level)
    :precondition (and (at ?truck ?market) (ready-to-load ?goods ?market ?source)
                       (next ?source ?source-after) (loaded ?goods ?truck ?sink)
                       (next ?sink-after ?sink))
    :effect (and (ready-to-load ?goods ?market ?source-after)
                 (loaded ?goods ?truck ?sink-after)
                 (not (ready-to-load ?goods ?market ?source))
                 (not (loaded ?goods ?truck ?sink))))

  (:action unload
    :parameters (?goods - goods ?truck - truck ?depot - depot ?source-after - level
                 ?source - level ?sink - level ?sink-after - level)
    :precondition (and (at ?truck ?depot) (loaded ?goods ?truck ?source)
                       (next ?source ?source-after) (stored ?goods ?sink)
                       (next ?sink-after ?sink))
    :effect (and (loaded ?goods ?truck ?source-after) (stored ?goods ?sink-after)
                 (not (loaded ?goods ?truck ?source)) (not (stored ?goods ?sink))))

  (:action buy
    :parameters (?truck - truck ?goods - goods ?market - market ?source-after - level
                 ?source - level ?sink - level ?sink-after - level)
    :precondition (and (at ?truck ?market) (on-sale ?goods ?market ?source)
                       (next ?source ?source-after) (ready-to-load ?goods ?market ?sink)
                       (next ?sink-after ?sink))
    :effect (and (on-sale ?goods ?market ?source-after)
                 (ready-to-load ?goods ?market ?sink-after)
                 (not (on-sale ?goods ?market ?source))
                 (not (ready-to-load ?goods ?market ?sink))))
)
