; Two belts lead in and two lead out, and only the first of each pass the scanner.
(define (problem greenhouse)
  (:domain scanalyzer)
  (:objects
    in1 in2 out1 out2 - segment
    oats rye maize flax - car)
  (:init
    (cycle-2 in1 out1) (cycle-2 in1 out2) (cycle-2 in2 out1) (cycle-2 in2 out2)
    (cycle-2-with-analysis in1 out1)
    (on oats in1) (on rye in2) (on maize out1) (on flax out2))
  (:goal (and (analyzed oats) (analyzed rye) (analyzed maize) (analyzed flax)
              (on oats in1) (on rye in2) (on maize out1) (on flax out2))))
