_target_: baselines.CABC
label: CABC
population: 50
limit: null      # SN x D
split: null      # D
