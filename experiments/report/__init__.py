"""results/README.md: whether the paper reproduces, computed from the files under results/."""
