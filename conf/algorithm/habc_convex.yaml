_base_: habc
label: HABC_convex
crossover: convex
