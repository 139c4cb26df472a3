; One couple walks two legs, with a tent and two cars.
(define (problem weekend)
  (:domain hiking)
  (:objects
    jeep coupe - car
    dome - tent
    nurse baker - person
    pair - couple
    bridge lake summit - place)
  (:init
    (next bridge lake) (next lake summit)
    (partners pair nurse baker) (walked pair bridge) (at_person nurse bridge)
    (at_person baker bridge) (at_car jeep bridge) (at_car coupe bridge) (at_tent dome bridge)
    (up dome))
  (:goal (and (walked pair summit))))
