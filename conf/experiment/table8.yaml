# @package _global_
title: "Table 8: four algorithms on the binary functions"
problems: [binary]
algorithms: [habc, abc, pso, ga]
paper: [8]
totals: [binary]
