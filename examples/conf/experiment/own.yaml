title: Our own problems
problems: [zakharov, leading_ones]
algorithms: [habc, abc, ga, random_search]
seeds: 10
budget: 10_000
