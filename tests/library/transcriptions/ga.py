"""A generational genetic algorithm with one elite, at the rates of the paper's §4.1."""


def ga(task, population=50, crossover=0.8, mutation=0.01, sigma=0.1):
    parents = [(x, task.f(x)) for x in task.random_points(population)]
    while True:
        children = []
        while len(children) < population - 1:
            pair = tournament(task, parents), tournament(task, parents)
            if task.random.uniform() < crossover:
                pair = single_point(task, *pair)
            for child in pair[: population - 1 - len(children)]:
                children.append(mutated(task, child, mutation, sigma))
        elite = min(parents, key=lambda parent: parent[1])
        parents = [elite] + [(x, task.f(x)) for x in children]


def tournament(task, entrants):
    """Entrants are (point, value) pairs."""
    two = task.random.choice(entrants), task.random.choice(entrants)
    return min(two, key=lambda entrant: entrant[1])[0]


def single_point(task, mother, father):
    cut = 1 + task.random.below(task.dim - 1)
    return mother[:cut] + father[cut:], father[:cut] + mother[cut:]


def mutated(task, x, rate, sigma):
    x = list(x)
    if rate == 0:
        return x
    spared = task.random.failures(rate)
    for j in range(task.dim):
        if spared:
            spared -= 1
            continue
        if task.binary:
            x[j] = 1 - x[j]
        else:
            x[j] = task.clipped(j, x[j] + sigma * task.width(j) * task.random.normal())
        spared = task.random.failures(rate)
    return x
