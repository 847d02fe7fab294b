"""The hierarchical bee colony: Algorithm 1 and §3 of the paper."""

import math
from dataclasses import dataclass

from tests.library.transcriptions.abc import Source, three_phases
from tests.library.transcriptions.ga import mutated, single_point, tournament
from tests.library.transcriptions.task import placed, split_evenly


@dataclass
class Species:
    members: list
    gbest: Source


def habc(
    task,
    species=5,
    bees=10,
    k="random",
    k_choices=(2, 5, 10, 50, 100),
    limit=None,
    crossover=None,
    selection=None,
    cr=None,
    mutation=0,
):
    limit = limit or bees * task.dim
    crossover = crossover or ("single_point" if task.binary else "arithmetic")
    selection = selection or ("best" if task.binary else "worst")
    if cr is None:
        cr = 0.1 if task.binary else 1

    everyone = [Source(x, task.f(x)) for x in task.random_points(species * bees)]
    ring = [Species(members, copy_of(best(members))) for members in split_evenly(everyone, species)]
    variables = list(range(task.dim))
    while True:
        for index, current in enumerate(ring):
            groups = min(task.random.choice(k_choices if k == "random" else [k]), task.dim)
            variables = task.random.shuffled(variables)
            for group in split_evenly(variables, groups):
                bottom_level(task, current, group, limit)
            pass_up(task, current)
            if crossover == "none":
                continue
            bpl = best_performing_list(ring, index)
            for i in chosen(task, current.members, selection, cr):
                child = mutated(task, offspring(task, bpl, crossover), mutation, sigma=0.1)
                value = task.f(child)
                if value < current.members[i].value:
                    current.members[i] = Source(child, value)
                if value < current.gbest.value:
                    task.events["child beats gbest"] += 1
                    current.gbest = Source(child, value)


def best(sources):
    return min(sources, key=lambda source: source.value)


def copy_of(source):
    return Source(list(source.x), source.value)


def bottom_level(task, species, group, limit):
    """§3.2, step 3."""

    def in_context(x):
        return task.f(placed(species.gbest.x, x, group))

    for member in species.members:
        member.value = in_context(member.x)
    three_phases(task, species.members, group, in_context, limit)
    winner = best(species.members)
    if winner.value < species.gbest.value:
        species.gbest = Source(placed(species.gbest.x, winner.x, group), winner.value)


def pass_up(task, species):
    """§3.1."""
    for member in species.members:
        member.value = task.f(member.x)
    values = [member.value for member in species.members]
    if species.gbest.value < min(values):
        task.events["gbest passed up"] += 1
        species.members[values.index(max(values))] = copy_of(species.gbest)


def best_performing_list(ring, index):
    """§3.3, step 5."""
    neighbours = dict.fromkeys((index + step) % len(ring) for step in (-1, 0, 1))
    pool = [(list(m.x), m.value) for neighbour in neighbours for m in ring[neighbour].members]
    return sorted(pool, key=lambda entry: entry[1])[: len(ring[index].members)]


def offspring(task, bpl, crossover):
    """§3.3, step 6."""
    parent1, parent2 = tournament(task, bpl), tournament(task, bpl)
    if crossover == "single_point":
        return single_point(task, parent1, parent2)[0]
    rand1 = task.random.uniform()
    rand2 = 1 - rand1 if crossover == "convex" else task.random.uniform()
    return [task.clipped(j, rand1 * parent1[j] + rand2 * parent2[j]) for j in range(task.dim)]


def chosen(task, members, selection, cr):
    """§3.3, step 7."""
    size = len(members)
    count = math.floor(size * cr + task.random.uniform())
    if selection == "random":
        return task.random.shuffled(range(size))[:count]
    ranked = sorted(range(size), key=lambda i: members[i].value)
    passed_over = {"best": 0, "middle": (size - count) // 2, "worst": size - count}[selection]
    return ranked[passed_over:][:count]
