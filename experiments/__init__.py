"""The harness: config -> plan -> runs -> store -> analysis -> tables and figures.

Its public interface is the `habc` command and `experiments.notebook`.
"""
