_base_: habc
label: HABC_none
crossover: none
