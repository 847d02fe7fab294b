"""An experiment as checked data: rows x columns x seeds, and how to show them."""

import itertools
from dataclasses import dataclass
from typing import Any

from experiments.config.columns import Column, build_columns, plain
from experiments.config.composition import Config, as_list
from experiments.config.rows import Row, build_row, problem_names
from experiments.errors import UserError, user_input
from experiments.paper.printed import printed_cells
from experiments.running.task import Task
from habc import checks
from habc.algorithm import UnsupportedError
from habc.counter import COUNTING_RULES
from habc.problems.catalogue import Benchmark

MAX_SEEDS = 10_000
MAX_RUNS = 1_000_000
PRINTED_TABLES = (3, 8)

# The keys that each view can show several values of, side by side.
AXES = {
    "table": (),
    "convergence": (),
    "timing": (),
    "functions": (),
    "shift": ("shift",),
    "counting": ("counting",),
    "dimension": ("dim", "counting"),
}


@dataclass(frozen=True)
class Cell:
    """The runs of one column on one row."""

    row: Row
    algorithm: str
    shift: bool  # as asked for; a function that cannot move stays where it is
    counting: str
    seeds: int
    task: Task


@dataclass(frozen=True)
class Plan:
    """Everything that decides an experiment's output."""

    name: str
    title: str
    view: str
    budget: int
    rows: list[Row]
    cells: list[Cell]
    paper: list[int]
    totals: list[list[str]]
    brackets: bool
    reference: str | None

    @property
    def problems(self) -> list[str]:
        """The rows' labels, in order."""
        return list(dict.fromkeys(row.label for row in self.rows))

    @property
    def algorithms(self) -> list[str]:
        """The columns' labels, in order."""
        return list(dict.fromkeys(cell.algorithm for cell in self.cells))

    def identity(self) -> list[Any]:
        """Equal for two plans exactly when their output is."""
        rows = [(row.label, row.recipe.description) for row in self.rows]
        cells = [(c.row.label, c.algorithm, c.shift, c.seeds, c.task.key) for c in self.cells]
        shown = [self.title, self.view, self.paper, self.totals, self.brackets, self.reference]
        return [rows, cells, shown]


def build_plan(config: Config) -> Plan:
    """Check a config and expand it. Nothing large is allocated and nothing runs."""
    with user_input():
        view = checks.one_of("view", config["view"], list(AXES))
        rows = _rows(config, view)
        computes = view != "functions"
        budget = checks.whole("budget", config["budget"], 1, checks.MAX_BUDGET) if computes else 0
        cells = _cells(config, view, rows, budget) if computes else []
        is_table, compares = view == "table", view in ("table", "counting", "dimension")
        printed = config.listed("paper") if compares else []
        suites = config.listed("totals") if view in ("table", "counting") else []
        plan = Plan(
            name=config.name,
            title=" ".join(str(config["title"] or config.name).split()),
            view=view,
            budget=budget,
            rows=[row for row, _ in rows],
            cells=cells,
            paper=[checks.whole("paper", table, *PRINTED_TABLES) for table in printed],
            totals=[problem_names(config, "totals", as_list(suite)) for suite in suites],
            brackets=is_table and checks.flag("brackets", config["brackets"]),
            reference=_reference(config, cells) if is_table else None,
        )
    if view == "dimension":
        _require_printed(plan)
    return plan


def _require_printed(plan: Plan) -> None:
    printed = printed_cells().query("table in @plan.paper")[["problem", "algorithm"]]
    ours = {(cell.row.label, cell.algorithm) for cell in plan.cells}
    if ours.isdisjoint(printed.itertuples(index=False, name=None)):
        raise UserError("this audit needs a problem and an algorithm that the paper's table has")


def _axis(config: Config, view: str, key: str) -> list[Any]:
    """The values of dim, shift or counting. Whether one has an effect is decided where it acts."""
    given = config.values[key]
    values = given if isinstance(given, list) else [given]
    if key == "dim":
        values = [v if v is None else checks.whole(key, v, 1, checks.MAX_DIM) for v in values]
    elif key == "shift":
        values = [checks.flag(key, value) for value in values]
    else:
        values = [checks.one_of(key, value, COUNTING_RULES) for value in values]
    values = list(dict.fromkeys(values))
    if key == view and len(values) != 2:
        raise UserError(f"{key}={given}: this audit compares both values of {key}, and needs both")
    if not values or (len(values) > 1 and key not in AXES[view]):
        several = ",".join(map(str, values)).lower() or "a,b"
        raise UserError(f"{key}={given}: give one value, or -m {key}={several} for a folder each")
    return values


def _rows(config: Config, view: str) -> list[tuple[Row, bool]]:
    names = problem_names(config, "problems", config.listed("problems"))
    if not names:
        raise UserError("problems=[]: name at least one, as in 'problems=[f1,f5]'")
    settings = list(itertools.product(_axis(config, view, "dim"), _axis(config, view, "shift")))
    rows = [(build_row(config, n, dim, shift), shift) for dim, shift in settings for n in names]
    config.used.add("shift")
    if all(shift and not row.recipe.arguments.get("shift") for row, shift in rows):
        raise UserError("shift=true: would have no effect; only f1 to f5, f7 and f8 can move")
    labels = [row.label for row, _ in rows[: len(names)]]
    for row, _ in rows:
        if labels.count(row.label) > 1:
            raise UserError(f"two problems are labelled {row.label}: give each its own label")
        builtin = row.problem.definition if isinstance(row.problem, Benchmark) else None
        if view == "shift" and not (builtin and builtin.movable):
            raise UserError(f"problems: {row.label} cannot be shifted; f1 to f5, f7 and f8 can")
    return rows


def _cells(config: Config, view: str, rows: list[tuple[Row, bool]], budget: int) -> list[Cell]:
    names = problem_names(config, "problems", config.listed("problems"))
    columns, partial = build_columns(config), checks.flag("partial", config["partial"])
    cells = []
    for counting in _axis(config, view, "counting"):
        config.used.add("counting")
        seeds = checks.whole("seeds", config["seeds"], 1, MAX_SEEDS)
        if counting == "cycles" and config["cycle_seeds"] is not None:
            seeds = min(seeds, checks.whole("cycle_seeds", config["cycle_seeds"], 1, MAX_SEEDS))
        for column in columns:
            for name, (row, shift) in zip(itertools.cycle(names), rows):
                if column.only is None or name in column.only:
                    task = _task(config, row, column, budget, counting, partial)
                    cells += [Cell(row, column.label, shift, counting, seeds, task)] if task else []
    runs = sum(cell.seeds for cell in cells)
    if not runs:
        raise UserError("none of these algorithms takes any of these problems")
    if runs > MAX_RUNS:
        raise UserError(f"seeds={config['seeds']} makes {runs:,} runs: the limit is {MAX_RUNS:,}")
    return cells


def _task(
    config: Config, row: Row, column: Column, budget: int, counting: str, partial: bool
) -> Task | None:
    try:
        return Task(row.recipe, column.recipe_for(row, config), budget, counting)
    except ValueError as error:
        if partial and isinstance(error, UnsupportedError):
            return None
        raise UserError(f"{column.label} on {row.label}: {error}") from None


def _reference(config: Config, cells: list[Cell]) -> str:
    """The named column. The first stands in if overrides have removed the file's choice."""
    labels = list(dict.fromkeys(cell.algorithm for cell in cells))
    wanted, typed = config["reference"], config.overrides
    for label in labels:
        if wanted is None or plain(label) == plain(wanted):
            return label
    if "reference" in typed or not any(key == "algorithms" or "." in key for key in typed):
        raise UserError(f"reference={wanted}: {checks.choices(wanted, labels)}")
    return labels[0]
