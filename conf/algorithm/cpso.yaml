_target_: baselines.CPSO
label: CPSO
population: 50   # in each swarm
chi: null        # 0.729
c1: 2.05
c2: 2.05
vmax: null       # 0.5 of the range
split: null      # D
