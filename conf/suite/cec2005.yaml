problems: [f9, f10, f11, f12, f13, f14, f15]
