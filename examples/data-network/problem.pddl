; Only the cloud has the memory to run a script, and the report is wanted on the laptop.
(define (problem report)
  (:domain data-network)
  (:objects
    sales costs profit report - data
    subtract typeset - script
    laptop cloud - server
    n0 n1 n2 n3 - numbers)
  (:init
    (script-io subtract sales costs profit) (script-io typeset profit sales report)
    (data-size sales n1) (data-size costs n1) (data-size profit n1) (data-size report n1)
    (sum n0 n1 n1) (sum n1 n1 n2) (sum n2 n1 n3)
    (less-equal n1 n1) (less-equal n1 n3) (less-equal n2 n3) (less-equal n3 n3)
    (connected laptop cloud) (connected cloud laptop)
    (capacity laptop n1) (usage laptop n0) (capacity cloud n3) (usage cloud n0)
    (saved sales laptop) (saved costs cloud))
  (:goal (and (saved report laptop))))
