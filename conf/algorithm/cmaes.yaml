_target_: baselines.CMAES
label: CMA-ES
population: 50   # lambda
parents: null    # mu = lambda / 4
sigma: 0.3       # of the range
