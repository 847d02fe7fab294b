_base_: habc
label: HABC_SR
crossover: single_point
selection: random
