"""From runs to verdicts, exit status and files, on made-up runs that need no peer."""

import csv
from dataclasses import replace

import pytest

from benchmarks.crosscheck import protocol, report
from benchmarks.crosscheck.comparison import Comparison, Run, exit_status
from benchmarks.crosscheck.equivalence import power
from benchmarks.crosscheck.protocol import Case

TO_TARGET = Case("ABC", "sphere", budget=5000, target=1e-8, spread=0.01, margin=1.1)


def runs(evaluations, error=1e-9):
    return [Run(seed, evaluations + seed, error) for seed in range(5)]


SAME = Comparison(TO_TARGET, runs(1000), runs(1000))
SLOWER = Comparison(TO_TARGET, runs(2000), runs(1000))
STUCK = Comparison(TO_TARGET, runs(4996, error=1.0), runs(4996, error=1.0))
CONTROL = replace(SLOWER, case=replace(TO_TARGET, control="a wrong setting"))


def test_a_case_with_a_target_compares_evaluations():
    assert SLOWER.interval.ratio == pytest.approx(2002 / 1002, rel=1e-5)
    assert (SAME.outcome, SLOWER.outcome) == ("equivalent", "different")


def test_a_case_without_a_target_compares_errors():
    comparison = Comparison(replace(TO_TARGET, target=None), runs(1000, 6.0), runs(1000, 2.0))
    assert comparison.interval.ratio == pytest.approx(3)


def test_missing_the_target_alike_is_not_equivalence():
    assert STUCK.outcome == "inconclusive"


def test_only_a_different_case_fails_the_command():
    assert exit_status([SAME, STUCK, CONTROL]) == 0
    assert exit_status([SAME, SLOWER]) == 1


def test_the_files_hold_every_run_and_come_out_the_same_twice(tmp_path):
    contents = []
    for _ in range(2):
        report.write([SAME, STUCK, CONTROL], tmp_path)
        contents.append({path.name: path.read_bytes() for path in tmp_path.iterdir()})
    assert contents[0] == contents[1]
    assert set(contents[0]) == {"runs.csv", "table.md", "figure.png"}
    assert len(list(csv.DictReader(contents[0]["runs.csv"].decode().splitlines()))) == 30
    assert "4,998 (5 missed)" in contents[0]["table.md"].decode()


@pytest.mark.parametrize("case", protocol.CASES, ids=lambda c: f"{c.algorithm}-{c.function}")
def test_each_margin_is_the_tightest_with_enough_power(case):
    def powerful(margin):
        return power(case.spread, margin, len(protocol.SEEDS), protocol.LEVEL) >= protocol.POWER

    assert case.margin == min(filter(powerful, protocol.MARGINS))


def test_the_pilot_shares_no_seed_with_the_comparison():
    assert not set(protocol.PILOT_SEEDS) & set(protocol.SEEDS)
