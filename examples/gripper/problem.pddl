; With two grippers, four balls take two trips.
(define (problem four-balls)
  (:domain gripper-strips)
  (:objects
    hall garden left right red green blue white)
  (:init
    (room hall) (room garden) (gripper left) (gripper right)
    (ball red) (ball green) (ball blue) (ball white)
    (at-robby hall) (free left) (free right)
    (at red hall) (at green hall) (at blue hall) (at white hall))
  (:goal (and (at red garden) (at green garden) (at blue garden) (at white garden))))
