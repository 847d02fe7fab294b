"""Are our ABC, PSO and CMA-ES equivalent to pygmo's and pycma's? See docs/crosscheck.md."""
