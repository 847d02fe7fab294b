"""Constricted PSO (Clerc and Kennedy 2002) and binary PSO (Kennedy and Eberhart 1997)."""

import math
from dataclasses import dataclass


@dataclass
class Particle:
    x: list
    v: list
    best: list
    best_value: float


def pso(task, population=50, chi=None, c1=2.05, c2=2.05, vmax=None):
    chi = chi or (1 if task.binary else 0.729)
    vmax = vmax or (4 if task.binary else 0.5)
    swarm = first_swarm(task, population, vmax)
    leader = min(swarm, key=lambda particle: particle.best_value)
    gbest, gbest_value = leader.best, leader.best_value
    while True:
        for particle in swarm:
            for j in range(task.dim):
                accelerate(task, particle, j, gbest[j], task.random.pair(), chi, c1, c2, vmax)
            for j in range(task.dim):
                step(task, particle, j)
            value = task.f(particle.x)
            if value < particle.best_value:
                particle.best, particle.best_value = list(particle.x), value
            if value < gbest_value:
                gbest, gbest_value = list(particle.x), value


def first_swarm(task, population, vmax):
    swarm = []
    for x in task.random_points(population):
        v = [(2 * task.random.uniform() - 1) * (vmax * task.width(j)) for j in range(task.dim)]
        swarm.append(Particle(x, v, list(x), task.f(x)))
    return swarm


def accelerate(task, particle, j, gbest, factors, chi, c1, c2, vmax):
    r1, r2 = factors
    cognitive = c1 * r1 * (particle.best[j] - particle.x[j])
    social = c2 * r2 * (gbest - particle.x[j])
    fastest = vmax * task.width(j)
    particle.v[j] = min(max(chi * (particle.v[j] + (cognitive + social)), -fastest), fastest)


def step(task, particle, j):
    if task.binary:
        particle.x[j] = int(task.random.pair()[0] < 1 / (1 + math.exp(-particle.v[j])))
        return
    particle.x[j] += particle.v[j]
    low, high = task.bounds[j]
    if not low <= particle.x[j] <= high:
        task.events["wall"] += 1
        particle.x[j], particle.v[j] = task.clipped(j, particle.x[j]), 0
