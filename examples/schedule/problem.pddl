; The axle must be turned on the lathe: rolling would leave it too hot to polish.
(define (problem axle-and-plate)
  (:domain schedule)
  (:objects
    axle plate - part
    flat - ashape
    green grey - colour
    narrow - width
    top - anorient)
  (:init
    (shape axle flat) (surface-condition axle rough) (painted axle grey)
    (temperature axle cold)
    (shape plate flat) (surface-condition plate rough) (painted plate grey)
    (temperature plate cold)
    (has-paint spray-painter green) (has-paint immersion-painter green)
    (has-paint immersion-painter grey)
    (has-bit punch narrow) (can-orient punch top) (has-bit drill-press narrow)
    (can-orient drill-press top))
  (:goal (and (shape axle cylindrical) (surface-condition axle polished) (painted axle green)
              (surface-condition plate smooth) (painted plate grey))))
