# The functions whose optimum is at or beside the centre of the box. shift=true moves them.
problems: [f1, f2, f3, f4, f5, f7, f8]
