"""The canonical bee colony: §2 of the paper, with eqs. (7) and (8) for bits."""

from dataclasses import dataclass


@dataclass
class Source:
    x: list
    value: float
    failures: int = 0


def abc(task, population=50, limit=None):
    count = population // 2
    limit = limit or count * task.dim
    variables = list(range(task.dim))
    sources = [Source(x, task.f(x)) for x in task.random_points(count)]
    while True:
        three_phases(task, sources, variables, task.f, limit)


def three_phases(task, sources, variables, judge, limit):
    for i in range(len(sources)):
        try_neighbour(task, sources, i, variables, judge)
    fitnesses = [fitness(source.value) for source in sources]
    for _ in sources:
        try_neighbour(task, sources, roulette(task, fitnesses), variables, judge)
    send_scout(task, sources, variables, judge, limit)


def try_neighbour(task, sources, i, variables, judge):
    k = task.random.choice([other for other in range(len(sources)) if other != i])
    x, partner = sources[i].x, sources[k].x
    v = list(x)
    if task.binary:
        for j in variables:
            u, rand = task.random.pair()
            phi = 2 * u - 1
            if rand <= abs(phi * (partner[j] - x[j])):  # eqs. (7) and (8)
                v[j] = 1 - x[j]
    else:
        j = task.random.choice(variables)
        phi = 2 * task.random.uniform() - 1
        v[j] = task.clipped(j, x[j] + phi * (x[j] - partner[j]))  # eq. (2)
    value = judge(v)
    if value < sources[i].value:
        sources[i] = Source(v, value)
    else:
        sources[i].failures += 1


def fitness(value):
    return 1 / (1 + value) if value >= 0 else 1 + abs(value)


def roulette(task, fitnesses):
    """Eq. (3)."""
    if not any(fitnesses):
        return task.random.below(len(fitnesses))
    u, reached = task.random.uniform(), 0
    for i, share in enumerate(fitnesses):
        reached += share / sum(fitnesses)
        if u < reached:
            return i
    return len(fitnesses) - 1


def send_scout(task, sources, variables, judge, limit):
    i = max(range(len(sources)), key=lambda i: sources[i].failures)
    if sources[i].failures > limit:
        task.events["scout"] += 1
        x = list(sources[i].x)
        for j in variables:
            x[j] = task.random_coordinate(j)
        sources[i] = Source(x, judge(x))
