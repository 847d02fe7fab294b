# @package _global_
title: "Table 7: seven algorithms on the continuous functions"
problems: [basic, cec2005]
algorithms: [habc, cabc, cpso, cmaes, abc, pso, ga]
paper: [7]
totals: [unimodal, multimodal, cec2005]
