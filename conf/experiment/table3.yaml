# @package _global_
title: "Table 3: the eight variants of HABC at CR = 0.2"
problems: [basic, f16, f17, f18, f19]
algorithms: [habc_sb, habc_sw, habc_sm, habc_sr, habc_ab, habc_aw, habc_am, habc_ar]
habc:
  cr: 0.2
partial: true
paper: [3]
totals: [basic, binary]
reference: HABC_AW
