; Scripts compute data from two inputs. Servers load, send and save data, within their memory.
(define (domain data-network)
  (:requirements :strips :typing :negative-preconditions)
  (:types data script server numbers)

  (:predicates
    (script-io ?script - script ?first - data ?second - data ?output - data)
    (connected ?from - server ?to - server)
    (data-size ?data - data ?size - numbers)
    (capacity ?server - server ?limit - numbers)
    (sum ?a - numbers ?b - numbers ?total - numbers)
    (less-equal ?a - numbers ?b - numbers)
    (saved ?data - data ?server - server)
    (cached ?data - data ?server - server)
    (usage ?server - server ?size - numbers)
  )

  (:action release
    :parameters (?data - data ?server - server ?size - numbers ?old - numbers ?new - numbers)
    :precondition (and (data-size ?data ?size) (sum ?new ?size ?old) (cached ?data ?server)
                       (usage ?server ?old))
    :effect (and (usage ?server ?new)
                 (not (cached ?data ?server)) (not (usage ?server ?old))))

  (:action save
    :parameters (?data - data ?size - numbers ?server - server)
    :precondition (and (data-size ?data ?size) (cached ?data ?server))
    :effect (and (saved ?data ?server)))

  (:action load
    :parameters (?data - data ?server - server ?size - numbers ?limit - numbers ?old - numbers
                 ?new - numbers)
    :precondition (and (data-size ?data ?size) (capacity ?server ?limit) (sum ?old ?size ?new)
                       (less-equal ?new ?limit) (saved ?data ?server)
                       (not (cached ?data ?server)) (usage ?server ?old))
    :effect (and (cached ?data ?server) (usage ?server ?new)
                 (not (usage ?server ?old))))

  (:action send
    :parameters (?data - data ?from - server ?server - server ?size - numbers ?limit - numbers
                 ?old - numbers ?new - numbers)
    :precondition (and (data-size ?data ?size) (capacity ?server ?limit) (sum ?old ?size ?new)
                       (less-equal ?new ?limit) (connected ?from ?server) (cached ?data ?from)
                       (not (cached ?data ?server)) (usage ?server ?old))
    :effect (and (cached ?data ?server) (usage ?server ?new)
                 (not (usage ?server ?old))))

  (:action process
    :parameters (?first - data ?second - data ?data - data ?by - script ?server - server
                 ?size - numbers ?limit - numbers ?old - numbers ?new - numbers)
    :precondition (and (data-size ?data ?size) (capacity ?server ?limit) (sum ?old ?size ?new)
                       (less-equal ?new ?limit) (script-io ?by ?first ?second ?data)
                       (cached ?first ?server) (cached ?second ?server)
                       (not (cached ?data ?server)) (usage ?server ?old))
    :effect (and (cached ?data ?server) (usage ?server ?new)
                 (not (usage ?server ?old))))
)
