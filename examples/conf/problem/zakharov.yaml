function: own_problems.zakharov
bounds: [-5, 10]
dim: 10
optimum: 0
