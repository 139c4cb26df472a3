; The images need both instruments, one after the other. Then the satellite faces Earth again.
(define (problem night-watch)
  (:domain satellite)
  (:objects
    probe - satellite
    camera bolometer - instrument
    optical infrared - mode
    earth vega comet nebula - direction)
  (:init
    (on_board camera probe) (supports camera optical) (calibration_target camera vega)
    (on_board bolometer probe) (supports bolometer infrared)
    (calibration_target bolometer earth)
    (pointing probe earth) (power_avail probe))
  (:goal (and (have_image comet optical) (have_image nebula optical)
              (have_image nebula infrared) (pointing probe earth))))
