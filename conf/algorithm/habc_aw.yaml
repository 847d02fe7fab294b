_base_: habc
label: HABC_AW
crossover: arithmetic
selection: worst
