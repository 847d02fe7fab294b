# @package _global_
title: "Table 4: HABC_AW with different CR"
problems: [basic]
algorithms: [habc]
habc:
  cr: [0.05, 0.1, 0.2, 0.4, 0.6, 1]
paper: [4]
brackets: true
reference: CR=1
