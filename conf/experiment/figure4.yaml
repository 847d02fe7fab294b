# @package _global_
title: "Figure 4: HABC with different numbers of species N"
view: convergence
problems: [f1, f2, f5, f6, f7, f8, f16, f17, f19]
f17:
  dim: 30
algorithms: [habc]
habc:
  species: [1, 2, 5, 10, 20]
  cr: 1
