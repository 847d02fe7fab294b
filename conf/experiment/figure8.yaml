# @package _global_
defaults: [table7, _self_]
title: "Figure 8: computing time"
view: timing
