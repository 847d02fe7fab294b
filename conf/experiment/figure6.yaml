# @package _global_
defaults: [table7, _self_]
title: "Figure 6: convergence in the main comparison"
view: convergence
