"""The numbers of the paper's Tables 3 to 8, as printed, misprints included."""

from decimal import Decimal
from functools import cache
from pathlib import Path

import pandas as pd

RUNS = 30  # behind each cell, by the paper's §4

_FOLDER = Path(__file__).parent


@cache
def printed_cells() -> pd.DataFrame:
    """A row for each cell. `mean_unit` and `std_unit` are one unit in the last printed digit."""
    types = {"mean": str, "std": str, "rank": "Int64", "evaluations": "Int64"}
    cells = pd.read_csv(_FOLDER / "cells.csv", dtype=types).rename(columns={"column": "algorithm"})
    for name in ("mean", "std"):
        cells[f"{name}_unit"] = cells[name].map(_last_digit)
        cells[name] = cells[name].map(float)
    return cells


@cache
def printed_totals() -> pd.DataFrame:
    """A row for each rank total, with the `problems` that it sums over."""
    totals = pd.read_csv(_FOLDER / "totals.csv").rename(columns={"column": "algorithm"})
    return totals.assign(problems=totals["problems"].str.split().map(tuple))


def _last_digit(text: str) -> float:
    """A bare 0 is taken as exact: the same tables print means as small as 1e-301."""
    number = Decimal(text)
    return float(f"1e{number.as_tuple().exponent}") if number else 0.0
