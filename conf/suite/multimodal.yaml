problems: [f5, f6, f7, f8]
