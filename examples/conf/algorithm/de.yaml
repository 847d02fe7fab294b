_target_: differential_evolution.DifferentialEvolution
label: DE
population: 50
recombination: 0.7
