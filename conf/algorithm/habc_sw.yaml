_base_: habc
label: HABC_SW
crossover: single_point
selection: worst
