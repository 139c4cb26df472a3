; Satellites take images of the sky. Each has power for one instrument, which must be calibrated
; after it is switched on.
(define (domain satellite)
  (:requirements :strips :typing)
  (:types satellite instrument mode direction)

  (:predicates
    (on_board ?tool - instrument ?craft - satellite)
    (supports ?tool - instrument ?mode - mode)
    (calibration_target ?tool - instrument ?target - direction)
    (pointing ?craft - satellite ?target - direction)
    (power_avail ?craft - satellite)  ; no instrument is on
    (power_on ?tool - instrument)
    (calibrated ?tool - instrument)
    (have_image ?target - direction ?mode - mode)
  )

  (:action turn_to
    :parameters (?craft - satellite ?to - direction ?from - direction)
    :precondition (pointing ?craft ?from)
    :effect (and (pointing ?craft ?to)
                 (not (pointing ?craft ?from))))

  (:action switch_on
    :parameters (?tool - instrument ?craft - satellite)
    :precondition (and (on_board ?tool ?craft) (power_avail ?craft))
    :effect (and (power_on ?tool)
                 (not (power_avail ?craft)) (not (calibrated ?tool))))

  (:action switch_off
    :parameters (?tool - instrument ?craft - satellite)
    :precondition (and (on_board ?tool ?craft) (power_on ?tool))
    :effect (and (power_avail ?craft)
                 (not (power_on ?tool))))

  (:action calibrate
    :parameters (?craft - satellite ?tool - instrument ?target - direction)
    :precondition (and (on_board ?tool ?craft) (power_on ?tool) (pointing ?craft ?target)
                       (calibration_target ?tool ?target))
    :effect (calibrated ?tool))

  (:action take_image
    :parameters (?craft - satellite ?target - direction ?tool - instrument ?mode - mode)
    :precondition (and (on_board ?tool ?craft) (power_on ?tool) (pointing ?craft ?target)
                       (calibrated ?tool) (supports ?tool ?mode))
    :effect (have_image ?target ?mode))
)
