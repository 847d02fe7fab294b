# @package _global_
title: "Shift audit: does an algorithm need the optimum at the centre?"
view: shift
problems: [centred]
algorithms: [habc, habc_convex, habc_none, cabc, cpso, cmaes, abc, pso, ga]
shift: [false, true]
