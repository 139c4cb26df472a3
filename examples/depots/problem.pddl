; A stack moves from the mill to the shop, and the salt goes the other way.
(define (problem swap-stock)
  (:domain depots)
  (:objects
    mill shop - place
    van - truck
    mill-hoist shop-hoist - hoist
    mill-pallet shop-pallet - pallet
    flour bran salt - crate)
  (:init
    (at van mill) (at mill-hoist mill) (at shop-hoist shop)
    (available mill-hoist) (available shop-hoist)
    (at mill-pallet mill) (at flour mill) (at bran mill) (at shop-pallet shop) (at salt shop)
    (on flour mill-pallet) (on bran flour) (clear bran) (on salt shop-pallet) (clear salt))
  (:goal (and (on flour shop-pallet) (on bran flour) (on salt mill-pallet))))
