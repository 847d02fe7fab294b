"""The hierarchical artificial bee colony: Algorithm 1 of doi:10.1155/2014/402616."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np

from habc import checks
from habc.algorithm import Settings, require_real, require_room, setting
from habc.counter import evaluate_all, next_cycle
from habc.exchange import (
    CROSSOVERS,
    NONE,
    SELECTIONS,
    Exchange,
    learn,
    list_elites,
    new_exchange,
    replace_member,
)
from habc.machine.arrays import Floats, Indices, lowest
from habc.machine.compiler import compiled, inlined
from habc.machine.stream import below, shuffle
from habc.objective import Objective
from habc.operators.bees import Colony, bee_cycle, new_colony
from habc.operators.context import Context, group_bounds, offer, start_from_best, value_in_context
from habc.problems.problem import Problem
from habc.search import Search, scatter


def _check_k(name: str, value: Any) -> int | str:
    if isinstance(value, str):
        if value != "random":
            raise ValueError(f"{name}={value!r}: must be random or a number of groups")
        return value
    return checks.whole(name, value, 1, checks.MAX_DIM)


def _check_k_choices(name: str, values: Any) -> tuple[int, ...]:
    if not isinstance(values, list | tuple) or not values:
        raise TypeError(f"{name}={values!r}: must be a list of numbers of groups, as in [2,5,10]")
    return tuple(checks.whole(name, value, 1, checks.MAX_DIM) for value in values)


@dataclass(frozen=True, kw_only=True)
class HABC(Settings):
    """Species on a ring, each a cooperative bee colony, which exchange elites by crossover.

    The defaults are the paper's choices: HABC_AW with CR = 1 for real variables, and HABC_SB with
    CR = 0.1 for bits.

    >>> from habc import benchmark, minimize
    >>> minimize(benchmark("f1", dim=5), method=HABC(crossover="convex"), seed=0).fun < 1e-8
    True

    Attributes:
        species: N, the number of species.
        bees: M, the number of members of each.
        k: K, the number of groups of variables, or "random" to draw it anew in each cycle.
        k_choices: The set that a random K is drawn from; (2, 5, 10, 50, 100) by default.
        limit: Failed moves before a scout replaces a member; M x D by default.
        crossover: "arithmetic" (eq. 6) or "single_point"; or the controls "convex", whose weights
            sum to 1, and "none", which leaves the species apart.
        selection: Which members meet a child: "best", "worst", "middle" or "random".
        cr: CR, the share of members that meet a child in each cycle.
        mutation: The chance that each variable of a child mutates; 0 by default.
    """

    species: int = setting(5, checks.whole, 1, 1_000, symbol="N")
    bees: int = setting(10, checks.whole, 2, checks.MAX_POPULATION, symbol="M")
    k: int | str = setting("random", _check_k, symbol="K")
    k_choices: tuple[int, ...] | None = setting(None, _check_k_choices)
    limit: int | None = setting(None, checks.whole, 1, checks.MAX_BUDGET)
    crossover: str | None = setting(None, checks.one_of, CROSSOVERS)
    selection: str | None = setting(None, checks.one_of, SELECTIONS)
    cr: float | None = setting(None, checks.number, 0, 1, symbol="CR")
    mutation: float | None = setting(None, checks.number, 0, 1)

    def settled_for(self, problem: Problem) -> Self:
        """Choose the paper's variant for the problem's kind of variable."""
        require_room(self.species * self.bees, problem)
        if self.crossover in ("arithmetic", "convex"):
            require_real(f"crossover={self.crossover}", problem)
        settled = self._with_defaults(
            k_choices=(2, 5, 10, 50, 100),
            limit=self.bees * problem.dim,
            crossover="single_point" if problem.binary else "arithmetic",
            selection="best" if problem.binary else "worst",
            cr=0.1 if problem.binary else 1.0,
            mutation=0.0,
        )
        if self.k != "random":
            settled = replace(settled, k_choices=None)
        if self.crossover == "none":
            settled = replace(settled, selection=None, cr=None, mutation=None)
        return settled

    def run(self, objective: Objective, rng: np.random.Generator) -> None:
        """Spend the objective's budget."""
        s: Any = self.settled_for(objective.problem)
        dim = objective.dim
        hive = _Hive(
            population=new_colony(s.species * s.bees, dim, s.limit),
            contexts=np.zeros((s.species, dim)),
            context_values=np.zeros(s.species),
            variables=np.arange(dim),
            k_choices=np.minimum(s.k_choices or [s.k], dim),
        )
        exchange = new_exchange(
            s.bees, dim, s.crossover, s.selection or "best", s.cr or 0.0, s.mutation or 0.0
        )
        _search(hive, exchange, objective.compiled_search(rng))


class _Hive(NamedTuple):
    population: Colony  # all N x M members, species after species
    contexts: Floats  # each species' Gbest
    context_values: Floats
    variables: Indices  # in the order of the latest shuffle
    k_choices: Indices


@compiled
def _search(hive: _Hive, exchange: Exchange, search: Search) -> None:
    population, variables = hive.population, hive.variables
    scatter(population.sources, search.box, search.stream)
    evaluate_all(search.counter, population.sources, population.values)
    for index in range(len(hive.contexts)):
        colony, context = _species(hive, index)
        start_from_best(context, colony.sources, colony.values)

    while next_cycle(search.counter):
        for index in range(len(hive.contexts)):
            colony, context = _species(hive, index)

            # Bottom level (§3.2): K subpopulations, each over its own random group of variables.
            k = hive.k_choices[below(search.stream, hive.k_choices.size)]
            shuffle(search.stream, variables)
            for group in range(k):
                start, stop = group_bounds(variables.size, k, group)
                _search_group(colony, context, variables[start:stop], search)

            # Top level (§3.3): complete vectors, and crossover with the ring's elites.
            evaluate_all(search.counter, colony.sources, colony.values)
            _promote(context, colony)
            if exchange.crossover != NONE:
                list_elites(exchange, population.sources, population.values, index)
                learn(exchange, colony, context, variables, search)


@inlined
def _species(hive: _Hive, index: int) -> tuple[Colony, Context]:
    """Views of one species' members and context."""
    everyone = hive.population
    bees = everyone.values.size // len(hive.contexts)
    rows = slice(index * bees, (index + 1) * bees)
    colony = Colony(
        everyone.sources[rows],
        everyone.values[rows],
        everyone.trials[rows],
        everyone.limit,
        everyone.wheel[rows],
        everyone.before,
    )
    return colony, Context(hive.contexts[index], hive.context_values[index : index + 1])


@compiled
def _search_group(colony: Colony, context: Context, group: Indices, search: Search) -> None:
    """One subpopulation's turn. Its old values are stale: group and context have both changed."""
    for i in range(colony.values.size):
        colony.values[i] = value_in_context(context, colony.sources[i], group, search.counter)
    bee_cycle(colony, group, context, search)
    best = lowest(colony.values)
    offer(context, colony.sources[best], group, colony.values[best])


@compiled
def _promote(context: Context, colony: Colony) -> None:
    """Pass the context up (§3.1): it replaces the worst member if it beats them all."""
    worst = 0
    for i in range(colony.values.size):
        if not context.value[0] < colony.values[i]:
            return
        if colony.values[i] > colony.values[worst]:
            worst = i
    replace_member(colony, worst, context.point, context.value[0])
