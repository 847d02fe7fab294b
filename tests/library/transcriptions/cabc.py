"""The cooperative bee colony of Zou et al. (2010)."""

from tests.library.transcriptions.abc import Source, fitness, roulette, send_scout, try_neighbour
from tests.library.transcriptions.task import placed, split_evenly


def cabc(task, population=50, limit=None, split=None):
    count = population // 2
    limit = limit or count * task.dim
    variables = list(range(task.dim))
    sources = [Source(x, task.f(x)) for x in task.random_points(count)]
    gbest = min(sources, key=lambda source: source.value)

    def visit(i, component):
        nonlocal gbest
        candidate = placed(gbest.x, sources[i].x, component)
        value = task.f(candidate)
        if value < gbest.value:
            gbest = Source(candidate, value)
        try_neighbour(task, sources, i, variables, task.f)

    while True:
        for component in split_evenly(variables, min(split or task.dim, task.dim)):
            for i in range(count):
                visit(i, component)
            fitnesses = [fitness(source.value) for source in sources]
            for _ in range(count):
                visit(roulette(task, fitnesses), component)
        send_scout(task, sources, variables, task.f, limit)
        best = min(sources, key=lambda source: source.value)
        if best.value < gbest.value:
            task.events["whole source beats gbest"] += 1
            gbest = best
