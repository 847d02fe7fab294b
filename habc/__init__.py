"""The hierarchical artificial bee colony of Ma et al. (2014), doi:10.1155/2014/402616.

The names below are the public interface. The submodules are internal and may change.
"""

from habc.hierarchy import HABC
from habc.objective import Objective
from habc.optimize import minimize
from habc.problems.catalogue import benchmark
from habc.problems.problem import Problem

__all__ = ["HABC", "Objective", "Problem", "benchmark", "minimize"]
