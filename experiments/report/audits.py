"""The report's sections on the three audits. Each is a list of Markdown paragraphs."""

import numpy as np
import pandas as pd
from scipy import stats

from experiments.analysis.bias import THRESHOLD
from experiments.analysis.cells import count_verdicts
from experiments.output.document import Table, count, listing, rounded, scientific
from experiments.output.markdown import to_markdown
from experiments.paper.printed import printed_cells
from experiments.report.evidence import Evidence
from experiments.report.verdict import PAPER_DIM
from experiments.views.counting import cost_table
from experiments.views.dimension import ALL, CONTROL, best_fit_table
from experiments.views.shift import score_table
from habc import benchmark
from habc.counter import CYCLE_CHARGE


def table(source: Table) -> str:
    """One table as Markdown."""
    return to_markdown([source]).strip()


def shift_section(evidence: Evidence) -> list[str]:
    """Does an algorithm need the optimum at the centre?"""
    bias, runs = evidence.bias, evidence.read("audit_shift", "runs")
    habc = bias.loc["HABC"]
    solved = runs[runs["algorithm"] == "HABC"].groupby("shift")["solved_at"].agg(["count", "size"])
    ahead = bias[bias["rank_shifted"] < habc["rank_shifted"]]
    gaps = habc["rank_shifted"] - ahead["rank_shifted"]
    clear = gaps.index[gaps > habc["critical_difference"]].tolist()
    return [
        "## Shift audit: where the optimum lies",
        "Eq. (6) adds two parents with independent weights between 0 and 1, so a child is "
        "rescaled about the origin. The audit runs each algorithm on the centred functions, and on "
        "the same ones with the optimum moved. The score is the geometric mean of shifted / "
        f"centred mean error, and above {THRESHOLD} is flagged. "
        "[Full output](audit_shift/table.md).",
        "![Centre-bias scores, and ranks before and after the shift](audit_shift/figure.png)",
        table(score_table(bias)),
        f"HABC solves {solved['count'][False]} of its {solved['size'][False]} centred runs, and "
        f"{solved['count'][True]} of the shifted ones. Its score is {rounded(habc['score'])}. With "
        f"weights that sum to 1 it is {rounded(bias['score']['HABC_convex'])}, and with no "
        f"crossover {rounded(bias['score']['HABC_none'])}; nothing else differs between the three. "
        + "".join(
            _unsure(name, runs) for name in bias.index[bias["flagged"] & (bias["low"] <= THRESHOLD)]
        )
        + f"The ranking is weaker evidence than the score: with {runs['problem'].nunique()} "
        f"functions, two mean ranks must be {habc['critical_difference']:.1f} apart to differ, and "
        f"{len(clear)} of the {len(ahead)} ahead of HABC are that far ahead.",
    ]


def _unsure(algorithm: str, runs: pd.DataFrame) -> str:
    """Explain a flag whose interval spans the threshold."""
    own = runs[runs["algorithm"] == algorithm]
    always = own[~own["shift"]].groupby("problem")["solved_at"].agg(lambda s: s.notna().all())
    moved = own[own["shift"] & own["problem"].isin(always.index[always])]
    return (
        f"{algorithm}'s flag is not conclusive: on the functions that it always solves when "
        f"centred, it misses in {moved['solved_at'].isna().sum()} of {len(moved)} shifted runs, "
        "and each miss lifts a mean far above the floor. "
    )


def counting_section(evidence: Evidence) -> list[str]:
    """Were cycles counted as evaluations?"""
    cells, counts = evidence.read("audit_counting"), evidence.read("audit_counting", "figure")
    cells = cells[cells["compared"]]
    by_rule = dict(iter(cells.groupby("counting")))
    close = {r: sum(count_verdicts(p)[v] for v in ("match", "near")) for r, p in by_rule.items()}
    reached = counts.dropna()
    charged, spent = (reached[name] / reached["printed"] for name in ("charged", "spent"))
    ordered = stats.spearmanr(reached["printed"], reached["charged"]).statistic
    f2 = by_rule["cycles"].set_index(["problem", "algorithm"]).loc["f2", "HABC"]
    rank_totals = by_rule["cycles"].groupby("algorithm")["rank"].sum().sort_values(kind="stable")
    return [
        "## Counting audit: what an evaluation is",
        "A cycle of a cooperative algorithm calls the function thousands of times. The audit "
        "charges each cycle 50 evaluations instead, as if it were one generation of 50. Its "
        f"cycle-counted cells have {by_rule['cycles']['runs'].max()} seeds. "
        "[Full output](audit_counting/table.md).",
        "![What counting cycles gives away, and Table 4's counts](audit_counting/figure.png)",
        table(cost_table(evidence.read("audit_counting", "costs"), cells)),
        "Verdicts are match/near/better/worse against Table 7. Counting cycles brings the cells "
        f"within a factor of 10 from {close['evaluations']} to {close['cycles']}. The rank totals "
        f"are then {', '.join(f'{name} {total}' for name, total in rank_totals.items())}, on "
        f"unequal budgets. HABC's mean on f2 is {scientific(f2['mean'])} even so, where the paper "
        f"prints {scientific(f2['paper_mean'])}.",
        f"Table 4 prints {len(counts)} counts of evaluations to the optimum. With cycles counted, "
        f"we reach it in {len(reached)} of those cells. Our real counts are {_spread(spent)} times "
        f"the printed ones. Our cycles × 50 are {_spread(charged)} times them, with a rank "
        f"correlation of {ordered:.2f}. "
        f"{_fit(charged, spent)} They would fit if a cycle were charged about "
        f"{rounded(CYCLE_CHARGE / charged.median())}. The paper gives neither N nor M, which set "
        "the cost of a cycle, so the counts do not identify a rule.",
    ]


def _spread(ratios: pd.Series) -> str:
    return f"{rounded(ratios.min())} to {rounded(ratios.max())} (median {rounded(ratios.median())})"


def _fit(charged: pd.Series, spent: pd.Series) -> str:
    gaps = np.abs(np.log2([charged, spent]))
    return (
        f"The printed counts are nearer to cycles than to evaluations in "
        f"{(gaps[0] < gaps[1]).sum()} cells, and within a factor of 2 of either in "
        f"{(gaps.min(axis=0) <= 1).sum()}."
    )


def dimension_section(evidence: Evidence) -> list[str]:
    """Which dimension and counting rule best explain the printed Table 7?"""
    fits, cells = evidence.fits, evidence.read("audit_dimension")
    overall = fits[fits["algorithm"] == ALL]
    costs = evidence.read("audit_counting", "costs")
    alike = costs["algorithm"][(costs["real_per_charged"] - 1).abs() < 0.05].tolist()
    return [
        "## Dimension audit: how many variables",
        f"The audit repeats Table 7 at D = {listing([str(d) for d in fits['dim'].unique()])} under "
        "both counting rules. The distance is the mean of \\|log10(ours / printed)\\|, and support "
        "is how often a setting stays nearest when the functions are resampled. "
        "[Full output](audit_dimension/table.md).",
        "![Distance from the printed Table 7](audit_dimension/figure.png)",
        table(best_fit_table(fits)),
        f"The two rules give {listing(alike)} the same budget to within 5%, so their rows say "
        "nothing about the rule. Read only their dimension.",
        f"D = {PAPER_DIM} has {overall['support'][overall['dim'] == PAPER_DIM].sum():.0%} of the "
        "support for the table as a whole. At the nearest setting a cell is still off by a factor "
        f"of {rounded(10 ** overall['distance'].min())} on average. A better-tuned algorithm or a "
        "larger budget would also look like a lower dimension, so the distances alone do not "
        "identify one. Two other signs depend on neither:",
        f"- {_schwefel_floor()}\n- {_clipped_griewank(cells)}",
    ]


def _schwefel_floor() -> str:
    printed, floor = printed_cells().query("problem == 'f6'"), benchmark("f6").optimum
    below = printed[printed["mean"] < floor]
    lowest = below["mean"].min()
    dim = round(lowest / floor * PAPER_DIM)
    return (
        f"f6 cannot go below {floor:.3e} at D = {PAPER_DIM}, yet {len(below)} cells of Tables "
        f"{listing([str(n) for n in below['table'].unique()])} do. The lowest, {lowest:.2e}, is "
        f"the floor at D = {dim} ({benchmark('f6', dim).optimum:.3e})."
    )


def _clipped_griewank(cells: pd.DataFrame) -> str:
    clipped = cells[cells["problem"] == CONTROL]
    printed = clipped.groupby("algorithm", sort=False)["paper_mean"].first()
    common = printed.mode().iloc[0]
    least = clipped.groupby("dim")["mean"].min()
    nearest = least.index[np.abs(np.log(least / common)).argmin()]
    return (
        f"On f12, {listing(printed.index[printed == common].tolist())} all print {count(common)}. "
        "Such a tie is what a wall gives: clipped to its starting range, the least mean error that "
        f"we find is {listing([f'{count(v)} at D = {d}' for d, v in least.items()])}. "
        f"The nearest, D = {nearest}, is {abs(least[nearest] / common - 1):.0%} off. "
        f"HABC's printed {scientific(printed['HABC'])} is "
        f"{'below' if printed['HABC'] < least.min() else 'within'} all that clipping "
        "allows. Our matrices for D = 20 and 100 are generated, so those two are a guide only."
    )
