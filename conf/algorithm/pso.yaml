_target_: baselines.PSO
label: PSO
population: 50
chi: null        # 0.729; 1 for bits
c1: 2.05
c2: 2.05
vmax: null       # 0.5 of the range; 4 for bits
