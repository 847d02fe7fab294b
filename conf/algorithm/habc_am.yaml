_base_: habc
label: HABC_AM
crossover: arithmetic
selection: middle
