# @package _global_
title: "Table 9: the test functions"
view: functions
problems: [basic, cec2005, binary]
