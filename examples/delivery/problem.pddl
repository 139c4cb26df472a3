; Two rows of three cells. Both parcels belong in the corner a1.
(define (problem two-parcels)
  (:domain delivery)
  (:objects
    van - truck
    books lamp - package
    a1 b1 c1 a2 b2 c2 - cell)
  (:init
    (adjacent a1 b1) (adjacent b1 a1) (adjacent b1 c1) (adjacent c1 b1) (adjacent c1 c2)
    (adjacent c2 c1) (adjacent c2 b2) (adjacent b2 c2) (adjacent b2 a2) (adjacent a2 b2)
    (adjacent a2 a1) (adjacent a1 a2) (adjacent b1 b2) (adjacent b2 b1)
    (at van b1) (empty van) (at books c2) (at lamp a2))
  (:goal (and (at books a1) (at lamp a1))))
