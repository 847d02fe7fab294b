_base_: habc
label: HABC_AB
crossover: arithmetic
selection: best
