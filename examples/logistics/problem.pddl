; The letter goes by truck, airplane and truck. The crate stays in its city.
(define (problem air-mail)
  (:domain logistics)
  (:objects
    letter crate oslo-van rome-van jet
    oslo oslo-post oslo-airport rome rome-post rome-airport)
  (:init
    (package letter) (package crate) (truck oslo-van) (truck rome-van) (airplane jet)
    (city oslo) (city rome) (airport oslo-airport) (airport rome-airport)
    (location oslo-post) (location oslo-airport) (location rome-post) (location rome-airport)
    (in-city oslo-post oslo) (in-city oslo-airport oslo) (in-city rome-post rome)
    (in-city rome-airport rome)
    (at oslo-van oslo-airport) (at rome-van rome-post) (at jet rome-airport)
    (at letter oslo-post) (at crate rome-post))
  (:goal (and (at letter rome-post) (at crate rome-airport))))
