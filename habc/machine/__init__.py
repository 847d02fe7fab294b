"""What makes the algorithms fast and gives them the same bits on every CPU."""
