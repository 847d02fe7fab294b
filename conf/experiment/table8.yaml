# @package _global_
title: "Table 8: the binary comparison"
problems: [binary]
algorithms: [habc, abc, pso, ga]
paper: [8]
totals: [binary]
