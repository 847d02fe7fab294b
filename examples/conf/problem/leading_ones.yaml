function: own_problems.leading_ones
binary: true
dim: 50
optimum: 0
