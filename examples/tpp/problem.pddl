; No market has two units of flour, so the truck has to visit both.
(define (problem flour-and-salt)
  (:domain tpp-propositional)
  (:objects
    flour salt - goods
    lorry - truck
    east west - market
    bakery - depot
    zero one two - level)
  (:init
    (next one zero) (next two one)
    (connected bakery east) (connected east bakery) (connected east west) (connected west east)
    (at lorry bakery)
    (on-sale flour east one) (on-sale flour west one) (on-sale salt east zero)
    (on-sale salt west two)
    (ready-to-load flour east zero) (ready-to-load flour west zero)
    (ready-to-load salt east zero) (ready-to-load salt west zero)
    (loaded flour lorry zero) (loaded salt lorry zero) (stored flour zero) (stored salt zero))
  (:goal (and (stored flour two) (stored salt one))))
