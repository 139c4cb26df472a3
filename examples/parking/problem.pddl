; Four cars at three curbs, none of them in its place.
(define (problem reshuffle)
  (:domain parking)
  (:objects
    taxi van bus limo - car
    left middle right - curb)
  (:init
    (at-curb taxi) (at-curb-num taxi left) (behind-car van taxi) (car-clear van)
    (at-curb bus) (at-curb-num bus middle) (behind-car limo bus) (car-clear limo)
    (curb-clear right))
  (:goal (and (at-curb-num bus left) (at-curb-num limo middle) (at-curb-num van right)
              (behind-car taxi limo))))
