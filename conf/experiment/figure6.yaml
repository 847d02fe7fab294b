# @package _global_
defaults: [table7, _self_]
title: "Figure 6: convergence on the continuous functions"
view: convergence
