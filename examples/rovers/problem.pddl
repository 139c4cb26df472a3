; One rover reports on soil, rock and a peak. Only the ridge has the lander in sight.
(define (problem crater-survey)
  (:domain rovers)
  (:objects
    scout - rover
    base - lander
    plain ridge crater - waypoint
    bin - store
    lens - camera
    colour - mode
    peak - objective)
  (:init
    (at scout plain) (at_lander base plain)
    (visible plain ridge) (visible ridge plain) (visible ridge crater) (visible crater ridge)
    (can_traverse scout plain ridge) (can_traverse scout ridge plain)
    (can_traverse scout ridge crater) (can_traverse scout crater ridge)
    (store_of bin scout) (empty bin) (at_soil_sample plain) (at_rock_sample crater)
    (equipped_for_soil_analysis scout) (equipped_for_rock_analysis scout)
    (equipped_for_imaging scout)
    (on_board lens scout) (supports lens colour) (calibration_target lens peak)
    (visible_from peak crater))
  (:goal (and (communicated_soil_data plain) (communicated_rock_data crater)
              (communicated_image_data peak colour))))
