"""HABC's top level: a species learns from its neighbours on the ring (§3.3, steps 5 to 7)."""

from typing import NamedTuple

import numpy as np

from habc.counter import evaluate
from habc.machine.arrays import Floats, Indices, copy, sort_by
from habc.machine.compiler import compiled
from habc.machine.stream import Stream, shuffle, uniform
from habc.operators.bees import Colony
from habc.operators.context import Context, offer
from habc.operators.genetics import blend, mutate, random_cut, splice, tournament
from habc.search import Search

CROSSOVERS = ("single_point", "arithmetic", "convex", "none")
SINGLE_POINT, ARITHMETIC, CONVEX, NONE = range(4)
SELECTIONS = ("best", "worst", "middle", "random")
BEST, WORST, MIDDLE, RANDOM = range(4)

_MUTATION_SIGMA = 0.1  # of the range, as in the GA


class Exchange(NamedTuple):
    """The top level's settings and working memory."""

    crossover: int
    selection: int
    cr: float
    mutation: float
    elites: Floats  # the best-performing list (BPL), M x D
    elite_values: Floats
    order: Indices  # room to sort three species
    child: Floats


def new_exchange(
    bees: int, dim: int, crossover: str, selection: str, cr: float, mutation: float
) -> Exchange:
    """Allocate the top level for species of `bees` members."""
    return Exchange(
        crossover=CROSSOVERS.index(crossover),
        selection=SELECTIONS.index(selection),
        cr=cr,
        mutation=mutation,
        elites=np.zeros((bees, dim)),
        elite_values=np.zeros(bees),
        order=np.zeros(3 * bees, dtype=np.int64),
        child=np.zeros(dim),
    )


@compiled
def list_elites(exchange: Exchange, points: Floats, values: Floats, species: int) -> None:
    """Step 5: copy the best M of species - 1, species and species + 1 into the BPL."""
    bees = exchange.elite_values.size
    neighbourhood = exchange.order[: min(3 * bees, values.size)]  # a short ring counts each once
    for place in range(neighbourhood.size):
        neighbourhood[place] = ((species - 1) * bees + place) % values.size
    sort_by(values, neighbourhood)
    for place in range(bees):
        copy(points[neighbourhood[place]], exchange.elites[place])
        exchange.elite_values[place] = values[neighbourhood[place]]


@compiled
def choose_members(exchange: Exchange, values: Floats, stream: Stream) -> tuple[int, int]:
    """Step 7: choose M x CR members, and return where they start and stop in `exchange.order`.

    The number is rounded at random, or CR = 0.05 and CR = 0.1 would be one setting for M = 10.
    """
    bees = values.size
    count = min(int(bees * exchange.cr + uniform(stream)), bees)
    members = exchange.order[:bees]
    for i in range(bees):
        members[i] = i
    if exchange.selection == RANDOM:
        shuffle(stream, members)
    else:
        sort_by(values, members)
    if exchange.selection == WORST:
        return bees - count, bees
    start = (bees - count) // 2 if exchange.selection == MIDDLE else 0
    return start, start + count


@compiled
def breed(exchange: Exchange, search: Search) -> None:
    """Step 6: cross two tournament winners of the BPL into `exchange.child`, and mutate it."""
    stream, child = search.stream, exchange.child
    first = exchange.elites[tournament(exchange.elite_values, stream)]
    second = exchange.elites[tournament(exchange.elite_values, stream)]
    if exchange.crossover == SINGLE_POINT:
        splice(first, second, random_cut(child.size, stream), child)
    else:
        a = uniform(stream)
        # Eq. (6) draws both weights. Their sum is rarely 1, so it rescales about the origin.
        b = uniform(stream) if exchange.crossover == ARITHMETIC else 1.0 - a
        blend(a, first, b, second, search.box, child)
    mutate(child, exchange.mutation, _MUTATION_SIGMA, search.box, stream)


@compiled
def learn(
    exchange: Exchange, colony: Colony, context: Context, variables: Indices, search: Search
) -> None:
    """Steps 6 and 7: each chosen member meets a child of the BPL, and the better one stays."""
    start, stop = choose_members(exchange, colony.values, search.stream)
    for i in exchange.order[start:stop]:
        breed(exchange, search)
        value = evaluate(search.counter, exchange.child)
        if value < colony.values[i]:
            replace_member(colony, i, exchange.child, value)
        offer(context, exchange.child, variables, value)


@compiled
def replace_member(colony: Colony, i: int, x: Floats, value: float) -> None:
    """Put a complete vector in the place of member i."""
    copy(x, colony.sources[i])
    colony.values[i], colony.trials[i] = value, 0
