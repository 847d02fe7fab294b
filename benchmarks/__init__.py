"""Our algorithms beside established implementations: the same results, and how fast."""
