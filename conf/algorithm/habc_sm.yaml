_base_: habc
label: HABC_SM
crossover: single_point
selection: middle
