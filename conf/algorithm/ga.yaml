_target_: baselines.GA
label: GA
population: 50
crossover: 0.8
mutation: 0.01
sigma: null      # 0.1 of the range, for real genes
