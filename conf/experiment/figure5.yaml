# @package _global_
defaults: [table6, _self_]
title: "Figure 5: convergence of HABC_AW with different K"
view: convergence
