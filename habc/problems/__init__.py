"""The paper's twenty functions, and the wrapper for a function of your own."""
