# @package _global_
title: "Table 6: HABC_AW with different numbers of groups K"
problems: [f1, f4, f5, f6, f7, f8]
algorithms: [habc]
habc:
  k: [random, 5, 10, 50, 100]
paper: [6]
brackets: true
