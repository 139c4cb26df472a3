; A letter and a parcel cross between two cities.
(define (problem air-mail)
  (:domain logistics-adl)
  (:objects
    letter parcel - package
    north-van south-van - truck
    jet - airplane
    north south - city
    north-field south-field - airport
    office farm - location)
  (:init
    (in-city north-field north) (in-city office north)
    (in-city south-field south) (in-city farm south)
    (at north-van north-field) (at south-van farm) (at jet south-field)
    (at letter office) (at parcel south-field))
  (:goal (and (at letter farm) (at parcel office))))
