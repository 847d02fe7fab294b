problems: [f16, f17, f18, f19, f20]
