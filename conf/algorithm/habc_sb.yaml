_base_: habc
label: HABC_SB
crossover: single_point
selection: best
