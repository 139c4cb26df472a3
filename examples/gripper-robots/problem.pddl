; Two robots, with one gripper each, tidy away three balls.
(define (problem tidy-up)
  (:domain gripper-robots)
  (:objects
    tall short - robot
    hall den attic - room
    claw hook - gripper
    red green blue - ball)
  (:init
    (at-robby tall hall) (free tall claw) (at-robby short attic) (free short hook)
    (at red hall) (at green den) (at blue attic))
  (:goal (and (at red den) (at green attic) (at blue hall))))
