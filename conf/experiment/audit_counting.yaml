# @package _global_
defaults: [table7, _self_]
title: "Counting audit: were cycles counted as evaluations?"
view: counting
counting: [evaluations, cycles]
cycle_seeds: 10
algorithms: [habc, cabc, cpso, cmaes, abc, pso, ga, table4_rates]
table4_rates:
  _base_: habc
  _only_: [f1, f3, f5, f7, f8]   # the rows of Table 4 that print a count
  label: ""
  cr: [0.05, 0.1, 0.2, 0.4, 0.6, 1]
paper: [7, 4]
