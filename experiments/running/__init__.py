"""From a plan to finished runs in the store."""
