; The bottom block of a tower belongs on its top.
(define (problem rotate-tower)
  (:domain blocksworld-armless)
  (:objects
    red green blue - block)
  (:init
    (on-table red) (on green red) (on blue green) (clear blue))
  (:goal (and (on-table green) (on blue green) (on red blue))))
