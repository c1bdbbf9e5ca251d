"""Times this build against release 1.0, in turns."""

from dataclasses import replace
from statistics import mean, median

from measure import REPEATS, Bench, Case, Layout, best_of_each, header, row, spread

TWELVE_R = {"logspace": {"from": 0.04, "to": 0.9, "count": 12}}
THREE_ETA = [0, 0.25, 0.5]
LATTICE = Case("2D lattice", 8192)
LATTICE_GRID = Case("2D lattice, 12 r × 3 η", 512, rates={"r": TWELVE_R, "eta": THREE_ETA})
# The error of a stratified run is itself uncertain by a tenth, so several are pooled.
SEEDS = 8


def of_degree(degree: int, name: str, replicas: int, M: int = 10**4, **rates: object) -> Case:
    return Case(f"degree {degree}{name}", replicas, {"type": "erdos-renyi", "mean_degree": degree},
                M, rates=rates, keys={"resample": {"network": False}})


def small_cells(**rates: object) -> dict[str, object]:
    """6000 cells, no two with the same rates."""
    return {name: {"linspace": {"from": 0.05, "to": 0.15, "count": count}}
            for name, count in (("q", 60), ("r", 100))} | rates


CASES = [
    LATTICE_GRID,
    of_degree(50, ", 12 r", 256, r=TWELVE_R),
    of_degree(50, "", 1024),
    of_degree(200, "", 512),
    of_degree(20, ", M = 10⁶", 64, 10**6),
    Case("6000 cells of M = 100 and 32 replicas", 32, M=100, rates=small_cells()),
    Case("2D lattice, 3 η, r = 0", 2048, rates={"r": 0, "eta": THREE_ETA}),
    of_degree(50, ", r = 0", 512, r=0),
    of_degree(200, ", r = 0", 256, r=0),
    of_degree(20, ", M = 10⁶, r = 0", 32, 10**6, r=0),
    Case("6000 cells of M = 100, r = 0", 32, M=100, rates=small_cells(
        r=0, p={"linspace": {"from": 0.005, "to": 0.015, "count": 100}})),
]


def compare(new: Bench, old: Bench, cases: list[Case], repeats: int = REPEATS) -> None:
    header("case", "set", "seconds of 1.0", "times as fast", "spread", "MB of 1.0", "MB")
    for case in cases:
        for simd in new.instruction_sets():
            pairs = [(old.run(case, Layout(simd)), new.run(case, Layout(simd)))
                     for _ in range(repeats)]
            gains = [one.seconds / other.seconds for one, other in pairs]
            before, after = best_of_each([(one.seconds, other.seconds) for one, other in pairs])
            row(case.name, simd, f"{before:.2f}", f"{before / after:.2f}", spread(gains),
                *(f"{use.megabytes:.0f}" for use in pairs[0]))


def costs_of_an_error(bench: Bench, case: Case, seed: int, simd: str) -> list[float]:
    """For each cell, the run's seconds times the variance of f at t = 40."""
    seconds = bench.run(replace(case, keys={**case.keys, "seed": seed}), Layout(simd)).seconds
    return [seconds * variance for variance in bench.variances(40)]


def compare_errors(new: Bench, old: Bench) -> None:
    header("case", "set", "times as fast, in the median cell", "in the worst", "in the best")
    for case in (LATTICE, LATTICE_GRID, replace(LATTICE, name="2D lattice, r = 0", rates={"r": 0})):
        stratified = replace(case, keys={"sampling": "stratified"})
        for simd in new.instruction_sets():
            runs = [(costs_of_an_error(old, case, seed, simd),
                     costs_of_an_error(new, stratified, seed, simd)) for seed in range(SEEDS)]
            before, after = ([mean(cell) for cell in zip(*costs)] for costs in zip(*runs))
            gains = [one / other for one, other in zip(before, after)]
            row(case.name, simd,
                *(f"{gain:.1f}" for gain in (median(gains), min(gains), max(gains))))
