_base_: habc
label: HABC_AR
crossover: arithmetic
selection: random
