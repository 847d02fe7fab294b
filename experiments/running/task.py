"""What decides a run's result, and the key that it is stored under."""

import copy
import hashlib
import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from habc import Objective, Problem, checks
from habc.machine.fingerprint import fingerprint

code_of = cache(fingerprint)


@dataclass(frozen=True)
class Recipe:
    """How to make an algorithm or a problem in any process."""

    factory: Callable[..., Any]
    arguments: dict[str, Any]
    modules: tuple[str, ...]  # whose code decides what it does
    named: str | None = None  # a user's `module.name`; lambdas and partials have none of their own

    def build(self) -> Any:
        """A fresh object, which shares no list or mapping with an earlier one."""
        arguments = {k: v if callable(v) else copy.deepcopy(v) for k, v in self.arguments.items()}
        return self.factory(**arguments)

    @cached_property
    def description(self) -> dict[str, Any]:
        """The factory's name and the arguments, as plain data."""
        arguments = {k: _name(v) if callable(v) else v for k, v in self.arguments.items()}
        return {"_target_": _name(self.factory), **arguments} | (
            {"_named_": self.named} if self.named else {}
        )


@dataclass(frozen=True)
class Task:
    """A run, all but its seed."""

    problem: Recipe
    algorithm: Recipe
    budget: int
    counting: str

    @cached_property
    def code(self) -> dict[str, str]:
        """The fingerprint of each module that the result depends on."""
        modules = {Objective.__module__, *self.problem.modules, *self.algorithm.modules}
        return {module: code_of(module) for module in sorted(modules)}

    @cached_property
    def description(self) -> str:
        """All of the above, as JSON."""
        recipes = {"problem": self.problem.description, "algorithm": self.algorithm.description}
        rest = {"budget": self.budget, "counting": self.counting, "code": self.code}
        return json.dumps(recipes | rest, default=repr)

    @cached_property
    def key(self) -> str:
        """A digest of the description."""
        canonical = json.dumps(json.loads(self.description), sort_keys=True)
        return hashlib.sha256(canonical.encode()).hexdigest()[:32]


class Run(NamedTuple):
    """The outcome of a task with one seed."""

    seed: int
    value: float
    evaluations: int
    charged: int
    cpu_seconds: float
    x: NDArray[np.float64]
    curve: NDArray[Any]


def function_problem(
    function: Callable[..., Any],
    dim: int,
    bounds: Any = None,
    binary: bool = False,
    optimum: float | None = None,
) -> Problem:
    """The problem that a YAML file with a `function` describes. One pair of bounds serves all."""
    if checks.flag("binary", binary) == (bounds is not None):
        raise ValueError("needs either `bounds: [low, high]` or `binary: true`")
    if binary:
        return Problem(function, bits=dim, optimum=optimum)
    one_pair = isinstance(bounds, list) and not any(isinstance(entry, list) for entry in bounds)
    return Problem(function, [bounds] * dim if one_pair else bounds, optimum=optimum)


def _name(function: Callable[..., Any]) -> str:
    kind = type(function)
    module = getattr(function, "__module__", kind.__module__)
    return f"{module}.{getattr(function, '__qualname__', kind.__qualname__)}"
