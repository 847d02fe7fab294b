# @package _global_
title: "Table 7: the main comparison"
problems: [basic, cec2005]
algorithms: [habc, cabc, cpso, cmaes, abc, pso, ga]
paper: [7]
totals: [unimodal, multimodal, cec2005]
