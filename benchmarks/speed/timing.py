"""Timing on one core, with the contenders taking turns."""

import contextlib
import os
import time
from collections.abc import Callable, Iterator, Mapping
from typing import TypeAlias, TypeVar

from threadpoolctl import threadpool_limits

Key = TypeVar("Key")
Contender: TypeAlias = Callable[[int, int], int]  # (budget, seed) -> evaluations made

WARM_UP_BUDGET = 200


@contextlib.contextmanager
def one_core() -> Iterator[None]:
    """One BLAS thread and, where the system allows it, one core, for child processes too."""
    with contextlib.ExitStack() as stack:
        stack.enter_context(threadpool_limits(1))
        if hasattr(os, "sched_setaffinity"):
            cores = os.sched_getaffinity(0)
            stack.callback(os.sched_setaffinity, 0, cores)
            os.sched_setaffinity(0, {max(cores)})
        yield


def interleave(
    contenders: Mapping[Key, Contender], budget: int, repeats: int
) -> dict[Key, list[float]]:
    """Each contender's CPU seconds per evaluation made, in each repeat.

    They take turns, so that a slow spell of the machine falls on all alike. A short untimed run of
    each comes first, to leave compiling out.
    """
    times: dict[Key, list[float]] = {key: [] for key in contenders}
    with one_core():
        for contender in contenders.values():
            contender(WARM_UP_BUDGET, 0)
        for seed in range(repeats):
            for key, contender in contenders.items():
                start = time.process_time()
                evaluations = contender(budget, seed)
                times[key].append((time.process_time() - start) / evaluations)
    return times
