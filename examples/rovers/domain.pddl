; Rovers analyse soil and rock, take pictures, and radio the results to a lander in sight.
(define (domain rovers)
  (:requirements :strips :typing)
  (:types rover lander waypoint store camera mode objective)

  (:predicates
    (at ?rover - rover ?spot - waypoint)
    (at_lander ?lander - lander ?spot - waypoint)
    (can_traverse ?rover - rover ?from - waypoint ?to - waypoint)
    (visible ?from - waypoint ?to - waypoint)
    (store_of ?store - store ?rover - rover)
    (empty ?store - store)                        ; has room for one sample
    (full ?store - store)
    (equipped_for_soil_analysis ?rover - rover)
    (at_soil_sample ?spot - waypoint)
    (have_soil_analysis ?rover - rover ?spot - waypoint)
    (communicated_soil_data ?spot - waypoint)
    (equipped_for_rock_analysis ?rover - rover)
    (at_rock_sample ?spot - waypoint)
    (have_rock_analysis ?rover - rover ?spot - waypoint)
    (communicated_rock_data ?spot - waypoint)
    (equipped_for_imaging ?rover - rover)
    (on_board ?camera - camera ?rover - rover)
    (supports ?camera - camera ?mode - mode)
    (calibration_target ?camera - camera ?view - objective)
    (calibrated ?camera - camera ?rover - rover)  ; good for one picture
    (visible_from ?view - objective ?spot - waypoint)
    (have_image ?rover - rover ?view - objective ?mode - mode)
    (communicated_image_data ?view - objective ?mode - mode)
  )

  (:action navigate
    :parameters (?rover - rover ?from - waypoint ?to - waypoint)
    :precondition (and (at ?rover ?from) (can_traverse ?rover ?from ?to) (visible ?from ?to))
    :effect (and (at ?rover ?to)
                 (not (at ?rover ?from))))

  (:action sample_soil
    :parameters (?rover - rover ?store - store ?spot - waypoint)
    :precondition (and (at ?rover ?spot) (at_soil_sample ?spot)
                       (equipped_for_soil_analysis ?rover) (store_of ?store ?rover)
                       (empty ?store))
    :effect (and (have_soil_analysis ?rover ?spot) (full ?store)
                 (not (empty ?store)) (not (at_soil_sample ?spot))))

  (:action sample_rock
    :parameters (?rover - rover ?store - store ?spot - waypoint)
    :precondition (and (at ?rover ?spot) (at_rock_sample ?spot)
                       (equipped_for_rock_analysis ?rover) (store_of ?store ?rover)
                       (empty ?store))
    :effect (and (have_rock_analysis ?rover ?spot) (full ?store)
                 (not (empty ?store)) (not (at_rock_sample ?spot))))

  (:action drop
    :parameters (?rover - rover ?store - store)
    :precondition (and (store_of ?store ?rover) (full ?store))
    :effect (and (empty ?store)
                 (not (full ?store))))

  (:action calibrate
    :parameters (?rover - rover ?camera - camera ?view - objective ?spot - waypoint)
    :precondition (and (at ?rover ?spot) (equipped_for_imaging ?rover)
                       (on_board ?camera ?rover) (calibration_target ?camera ?view)
                       (visible_from ?view ?spot))
    :effect (calibrated ?camera ?rover))

  (:action take_image
    :parameters (?rover - rover ?spot - waypoint ?view - objective ?camera - camera
                 ?mode - mode)
    :precondition (and (at ?rover ?spot) (equipped_for_imaging ?rover)
                       (on_board ?camera ?rover) (calibrated ?camera ?rover)
                       (supports ?camera ?mode) (visible_from ?view ?spot))
    :effect (and (have_image ?rover ?view ?mode)
                 (not (calibrated ?camera ?rover))))

  (:action communicate_soil_data
    :parameters (?rover - rover ?lander - lander ?spot - waypoint ?here - waypoint
                 ?there - waypoint)
    :precondition (and (have_soil_analysis ?rover ?spot) (at ?rover ?here)
                       (at_lander ?lander ?there) (visible ?here ?there))
    :effect (communicated_soil_data ?spot))

  (:action communicate_rock_data
    :parameters (?rover - rover ?lander - lander ?spot - waypoint ?here - waypoint
                 ?there - waypoint)
    :precondition (and (have_rock_analysis ?rover ?spot) (at ?rover ?here)
                       (at_lander ?lander ?there) (visible ?here ?there))
    :effect (communicated_rock_data ?spot))

  (:action communicate_image_data
    :parameters (?rover - rover ?lander - lander ?view - objective ?mode - mode
                 ?here - waypoint ?there - waypoint)
    :precondition (and (have_image ?rover ?view ?mode) (at ?rover ?here)
                       (at_lander ?lander ?there) (visible ?here ?there))
    :effect (communicated_image_data ?view ?mode))
)
