"""The cross-check's files: every run, a table and a forest plot."""

import csv
from collections.abc import Sequence
from pathlib import Path
from statistics import geometric_mean

from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from benchmarks.crosscheck.comparison import Comparison, Run, measured, missed
from benchmarks.crosscheck.protocol import DIM, LEVEL, PEERS, Case

_STYLES = {
    "equivalent": ("#0072B2", "o"),
    "inconclusive": ("#E69F00", "s"),
    "different": ("#D55E00", "D"),
}
_BAND = "0.88"
_TICKS = (0.5, 0.67, 0.8, 0.9, 1, 1.1, 1.25, 1.5, 2)


def write(comparisons: Sequence[Comparison], folder: Path) -> None:
    """Write runs.csv, table.md and figure.png."""
    _write_runs(comparisons, folder / "runs.csv")
    (folder / "table.md").write_text(_tables(comparisons), encoding="utf-8")
    _forest(comparisons).savefig(folder / "figure.png", dpi=150, metadata={"Software": None})


def line(comparison: Comparison) -> str:
    """One comparison, for the terminal."""
    case = comparison.case
    name = f"{case.algorithm:7}{case.function:11}{case.measure:22}"
    control = f" (control: {case.control})" if case.control else ""
    return f"{name}{_interval(comparison)}  margin {case.margin:.2f}  {comparison.outcome}{control}"


def _interval(comparison: Comparison) -> str:
    return "{:.3f} [{:.3f}, {:.3f}]".format(*comparison.interval)


def _write_runs(comparisons: Sequence[Comparison], path: Path) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["algorithm", "function", "control", "side", *Run._fields])
        for c in comparisons:
            name = c.case.algorithm, c.case.function, c.case.control
            for side, runs in (("ours", c.ours), ("peer", c.peer)):
                writer.writerows([*name, side, *run] for run in runs)


def _tables(comparisons: Sequence[Comparison]) -> str:
    cases = [c for c in comparisons if not c.case.control]
    controls = [c for c in comparisons if c.case.control]
    peers = ", ".join(f"{name} beside {peer}" for name, peer in PEERS.items())
    return (
        f"# Cross-check\n\n{peers}, at D={DIM}.\n"
        f"Ours and Peer are geometric means of {len(cases[0].ours)} runs. A case is equivalent if "
        f"the {LEVEL:.0%} interval of\ntheir ratio lies between 1 / margin and margin.\n\n"
        f"{_table(cases)}\n## Controls\n\nOne setting is mismatched on purpose.\n\n"
        f"{_table(controls)}"
    )


def _table(comparisons: Sequence[Comparison]) -> str:
    rows = [
        ["Algorithm", "Function", "Measure", "Ours", "Peer", "Ours / peer", "Margin", "Outcome"],
        ["---", "---", "---", "--:", "--:", "---", "--:", "---"],
    ]
    for c in comparisons:
        case = c.case
        name = f"{case.algorithm}: {case.control}" if case.control else case.algorithm
        numbers = [_mean(case, c.ours), _mean(case, c.peer), _interval(c), f"{case.margin:.2f}"]
        rows.append([name, case.function.title(), case.measure, *numbers, c.outcome])
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def _mean(case: Case, runs: Sequence[Run]) -> str:
    mean, misses = geometric_mean(measured(case, runs)), missed(case, runs)
    text = f"{mean:,.0f}" if mean >= 100 else f"{mean:#.3g}"
    return f"{text} ({misses} missed)" if misses else text


def _forest(comparisons: Sequence[Comparison]) -> Figure:
    groups: dict[str, list[Comparison]] = {}
    for c in comparisons:
        name = c.case.algorithm
        title = "Controls" if c.case.control else f"{name} / {PEERS[name]}"
        groups.setdefault(title, []).append(c)

    figure = Figure(figsize=(8.5, 2 + 0.27 * len(comparisons)), layout="constrained")
    heights = [len(group) for group in groups.values()]
    panels = figure.subplots(len(groups), sharex=True, height_ratios=heights, squeeze=False)[:, 0]
    for axes, (title, group) in zip(panels, groups.items(), strict=True):
        for row, c in enumerate(group):
            (ratio, low, high), margin = c.interval, c.case.margin
            colour, marker = _STYLES[c.outcome]
            axes.barh(row, margin - 1 / margin, left=1 / margin, height=0.8, color=_BAND)
            axes.plot([low, high], [row, row], color=colour, linewidth=1.8)
            axes.plot(ratio, row, marker, color=colour, markersize=4)
        axes.axvline(1, color="0.3", linewidth=0.7, zorder=1)
        axes.set_yticks(range(len(group)), [_label(c.case) for c in group], fontsize=9)
        axes.set_ylim(len(group) - 0.4, -0.6)
        axes.set_title(title, loc="left", fontsize=10, fontweight="bold")
        axes.spines[["top", "right"]].set_visible(False)

    reach = 1.05 * max(max(c.case.margin, c.interval.high, 1 / c.interval.low) for c in comparisons)
    axes.set_xscale("log")
    axes.set_xticks(_TICKS, [f"{tick:g}" for tick in _TICKS])
    axes.set_xticks([], minor=True)
    axes.set_xlim(1 / reach, reach)
    axes.set_xlabel(f"Ours / peer, with its {LEVEL:.0%} interval (below 1: ours does better)")
    keys = [Line2D([], [], color=c, marker=m, label=name) for name, (c, m) in _STYLES.items()]
    handles = [Patch(color=_BAND, label="margin"), *keys]
    figure.legend(handles=handles, loc="outside lower center", ncols=len(handles), frameon=False)
    return figure


def _label(case: Case) -> str:
    if case.control:
        return f"{case.algorithm}, {case.function.title()}: {case.control}"
    return f"{case.function.title()}, {case.measure}"
