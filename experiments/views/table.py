"""A comparison table with its statistics: Tables 3 to 8, and users' own."""

import pandas as pd

from experiments.analysis.cells import summarise
from experiments.config.plan import Plan
from experiments.views import Output
from experiments.views.layout import comparison_blocks
from experiments.views.page import heading, table_files
from experiments.views.statistics import statistics


def render(plan: Plan, runs: pd.DataFrame, overrides: list[str]) -> Output:
    """The table in three formats, and statistics.md with its figures and numbers."""
    cells = summarise(runs, plan.paper)
    cycles = bool((runs["counting"] == "cycles").any())
    blocks = [*heading(plan, overrides), *comparison_blocks(plan, cells, real_counts=cycles)]
    tests = statistics(plan, runs)
    return Output([*blocks, *tests.shown], table_files(blocks, cells) | tests.files)
