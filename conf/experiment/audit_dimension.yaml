# @package _global_
defaults: [table7, _self_]
title: "Dimension audit: which setting best explains the printed Table 7?"
view: dimension
problems: [basic, cec2005, f12_clipped]
dim: [10, 20, 30, 50, 100]
counting: [evaluations, cycles]
cycle_seeds: 10
