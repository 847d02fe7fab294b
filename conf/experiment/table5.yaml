# @package _global_
title: "Table 5: HABC_SB with different CR"
problems: [binary]
algorithms: [habc]
habc:
  cr: [0.05, 0.1, 0.2, 0.4, 0.6, 1]
paper: [5]
reference: CR=0.1
