"""Times grids, networks with many links, and stratified sampling."""

from dataclasses import replace
from statistics import mean, median

from measure import REPEATS, Bench, Case, header, row

TWELVE_R = {"logspace": {"from": 0.04, "to": 0.9, "count": 12}}
THREE_ETA = [0, 0.25, 0.5]
LATTICE = Case("2D lattice", 8192)
LATTICE_GRID = Case("2D lattice, 12 r × 3 η", 512, rates={"r": TWELVE_R, "eta": THREE_ETA})
# The error of a stratified run is itself uncertain by a tenth, so several are pooled.
SEEDS = 8


def of_degree(degree: int, name: str, replicas: int, M: int = 10**4, **rates: object) -> Case:
    return Case(f"degree {degree}{name}", replicas, {"type": "erdos-renyi", "mean_degree": degree},
                M, rates=rates, keys={"resample": {"network": False}})


def stratified(case: Case) -> Case:
    return replace(case, keys={**case.keys, "sampling": "stratified"})


def small_cells(**rates: object) -> dict[str, object]:
    """6000 cells, no two with the same rates."""
    return {name: {"linspace": {"from": 0.05, "to": 0.15, "count": count}}
            for name, count in (("q", 60), ("r", 100))} | rates


# Each with its number of cells.
CASES = [
    (LATTICE_GRID, 36),
    (Case("2D lattice, 3 η, r = 0", 2048, rates={"r": 0, "eta": THREE_ETA}), 3),
    (of_degree(50, "", 1024), 1),
    (of_degree(50, ", 12 r", 256, r=TWELVE_R), 12),
    (of_degree(50, ", r = 0", 512, r=0), 1),
    (of_degree(200, "", 512), 1),
    (stratified(of_degree(200, ", stratified", 1024)), 1),
    (of_degree(200, ", r = 0", 256, r=0), 1),
    (of_degree(20, ", M = 10⁶", 32, 10**6), 1),
    (of_degree(20, ", M = 10⁶, r = 0", 16, 10**6, r=0), 1),
    (Case("6000 cells of M = 100 and 32 replicas", 32, M=100, rates=small_cells()), 6000),
]


def costs(bench: Bench) -> None:
    header("case", "ns", "MB")
    for case, cells in CASES:
        cost, megabytes = min(bench.nanoseconds(case) for _ in range(REPEATS))
        row(case.name, f"{cost / cells:.1f}", f"{megabytes:.0f}")


def costs_of_an_error(bench: Bench, case: Case, seed: int) -> list[float]:
    """For each cell, the run's seconds times the variance of f at t = 40."""
    seconds = bench.run(replace(case, keys={**case.keys, "seed": seed})).seconds
    return [seconds * variance for variance in bench.variances(40)]


def errors(bench: Bench) -> None:
    header("case", "times as fast, in the median cell", "in the worst", "in the best")
    for case in (LATTICE, LATTICE_GRID, replace(LATTICE, name="2D lattice, r = 0", rates={"r": 0})):
        runs = [[costs_of_an_error(bench, one, seed) for one in (case, stratified(case))]
                for seed in range(SEEDS)]
        plain, better = ([mean(cell) for cell in zip(*costs)] for costs in zip(*runs))
        gains = [one / other for one, other in zip(plain, better)]
        row(case.name, *(f"{gain:.1f}" for gain in (median(gains), min(gains), max(gains))))
