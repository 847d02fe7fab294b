# @package _global_
defaults: [table8, _self_]
title: "Figure 7: convergence in the binary comparison"
view: convergence
