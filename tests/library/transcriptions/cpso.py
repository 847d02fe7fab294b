"""CPSO-S of van den Bergh and Engelbrecht (2004). Each swarm flies straight after its turn."""

from tests.library.transcriptions.pso import accelerate, first_swarm, step
from tests.library.transcriptions.task import placed, split_evenly


def cpso(task, population=50, chi=0.729, c1=2.05, c2=2.05, vmax=0.5, split=None):
    particles = first_swarm(task, population, vmax)  # a swarm is these, seen through one component
    leader = min(particles, key=lambda particle: particle.best_value)
    context, context_value = list(leader.best), leader.best_value
    components = split_evenly(list(range(task.dim)), min(split or task.dim, task.dim))
    while True:
        # Drawn ahead, only to meet them in the library's order.
        factors = [[task.random.pair() for _ in range(task.dim)] for _ in particles]
        for component in components:
            for particle in particles:
                value = task.f(placed(context, particle.x, component))
                best_value = task.f(placed(context, particle.best, component))
                if value < best_value:
                    particle.best, best_value = placed(particle.best, particle.x, component), value
                if best_value < context_value:
                    context, context_value = placed(context, particle.best, component), best_value
            for particle, drawn in zip(particles, factors, strict=True):
                for j in component:
                    accelerate(task, particle, j, context[j], drawn[j], chi, c1, c2, vmax)
                    step(task, particle, j)
