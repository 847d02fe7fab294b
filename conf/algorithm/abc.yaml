_target_: baselines.ABC
label: ABC
population: 50   # SN = 25 sources, and 25 onlookers
limit: null      # SN x D
