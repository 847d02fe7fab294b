_target_: random_search.RandomSearch
label: Random
