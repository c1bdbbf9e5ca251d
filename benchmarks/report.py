"""Measures the figures of docs/methods/performance.md, and prints them as Markdown tables."""

import argparse
import subprocess
import tempfile
from dataclasses import replace
from pathlib import Path
from statistics import median

import fitting
import grids as grid_cases
import python_package
import release as last_release
import saving
import seeding as best_seeding
from measure import REPEATS, Bench, Case, Layout, best_of_each, header, row, spread

LATTICE = Case("2D lattice, M = 10⁴", replicas=16384)
HEAVY_TAILED = Case("scale-free, m = 15, M = 10⁴, drawn once", 4096,
                    {"type": "scale-free", "m": 15}, keys={"resample": {"network": False}})
# Each with its name for the peer, and the clocks that a node takes.
PEER_CASES = [
    (LATTICE, "lattice-2d", 4),
    (Case("ring, M = 10⁴", 16384, "ring"), "ring", 3),
    (Case("scale-free, m = 1, M = 10⁴", 16384, "scale-free"), "scale-free", 3),
    (Case("2D lattice, M = 10⁶", 192, M=10**6), "lattice-2d", 4),
    (HEAVY_TAILED, "heavy-tailed", 17),
]
UNEQUAL = Case("complete, η = 0.5", 2048, "complete", rates={"eta": 0.5})
# Each with the case that it is measured against.
OTHER_CASES = [
    (Case("2D lattice, η = 0.5", 8192, rates={"eta": 0.5}), LATTICE),
    (Case("complete", 16384, "complete"), LATTICE),
    (UNEQUAL, LATTICE),
    (replace(UNEQUAL, name="complete, η = 0.5, M = 10⁶", M=10**6, replicas=48), UNEQUAL),
    (Case("2D lattice, p = 10⁻⁵, r = 0, to t = 20,000", 4096, end=2e4,
          rates={"p": 1e-5, "r": 0}), LATTICE),
    (Case("2D lattice, r_nl = 0.04", 1024, rates={"r_nl": 0.04}), LATTICE),
    (grid_cases.of_degree(50, ", r_nl = 0.04", 96, r_nl=0.04), LATTICE),
    (replace(UNEQUAL, name="complete, η = 0.5, lognormal", replicas=768,
             distribution="lognormal"), LATTICE),
]


def outbreak(network: str, M: int, q: float, replicas: int) -> Case:
    case = HEAVY_TAILED if network == "heavy-tailed" else LATTICE
    return replace(case, name=f"one adopter, {network}, M = {M}, q / r = {q}", M=M,
                   replicas=replicas, keys={**case.keys, "time": {"end": 1000, "points": 51}},
                   rates={"p": 0, "q": q, "r": 1, "initial": 1, "influence": "count"})


def peer(bench: Bench) -> None:
    """Against igraph_sir, on one thread"""
    sets = bench.instruction_sets()
    clock = {simd: float(bench.output_of("bench_floor", simd=simd)) for simd in sets}
    header("case", "set", "ns", "floor", "igraph", "ratio", "spread", "MB")
    for case, network, clocks_per_node in PEER_CASES:
        theirs = []
        ours: dict[str, list[tuple[float, float]]] = {simd: [] for simd in sets}
        for _ in range(REPEATS):
            figures = bench.output_of("bench_peer", network, str(case.M))
            cost, reached = map(float, figures.split())
            if reached < 0.9:
                print(f"igraph reached only {reached:.0%} of the nodes, which raises its cost")
            theirs.append(cost)
            for simd in sets:
                ours[simd].append(bench.nanoseconds(case, Layout(simd)))
        for simd in sets:
            costs = [cost for cost, _ in ours[simd]]
            ratios = [their / our for their, our in zip(theirs, costs)]
            row(case.name, simd, f"{median(costs):.2f}", f"{clocks_per_node * clock[simd]:.2f}",
                f"{median(theirs):.0f}", f"{median(ratios):.0f}", spread(ratios),
                f"{ours[simd][0][1]:.0f}")


def cases(bench: Bench) -> None:
    """Other cases, against the 2D lattice at M = 10⁴"""
    header("case", "ns", "against", "multiple", "spread", "MB")
    for case, base in OTHER_CASES:
        base = replace(base, replicas=base.replicas // 2)
        pairs = [(bench.nanoseconds(case), bench.nanoseconds(base)[0]) for _ in range(REPEATS)]
        multiples = [cost / base_cost for (cost, _), base_cost in pairs]
        row(case.name, f"{median(cost for (cost, _), _ in pairs):.1f}", base.name,
            f"{median(multiples):.2f}", spread(multiples), f"{pairs[0][0][1]:.0f}")


def keys(bench: Bench) -> None:
    """The cost of a key, against the same experiment without it"""
    header("case", "1% initial adopters", "coupling: opposed", "three node_times")
    lattice = replace(LATTICE, replicas=4096)
    for case in (lattice, replace(HEAVY_TAILED, replicas=1024),
                 replace(lattice, name="complete", network="complete"),
                 replace(lattice, name="2D lattice, stratified", keys={"sampling": "stratified"}),
                 Case("2D lattice, M = 10⁶, 96 replicas", 96, M=10**6),
                 Case("2D lattice, M = 10⁶, 384 replicas", 384, M=10**6)):
        unequal = replace(case, replicas=case.replicas // 2, rates={"eta": 0.5})
        multiples = []
        for without, other in [
            (case, replace(case, rates={"initial": "1%"})),
            (unequal, replace(unequal, rates={"eta": 0.5, "coupling": "opposed"})),
            (case, replace(case, keys={**case.keys, "node_times": [10, 40, 80]})),
        ]:
            pairs = [(bench.run(without).seconds, bench.run(other).seconds) for _ in range(5)]
            before, after = best_of_each(pairs)
            multiples.append(f"{after / before:.2f}")
        row(case.name, *multiples)


def multiples(bench: Bench) -> None:
    """Campaigns, spells, segments and observers, against the same cell without them"""
    for simd in bench.instruction_sets():
        print(f"With {simd}:\n\n" + bench.output_of("bench_multiples", simd=simd))


def epidemics(bench: Bench) -> None:
    """One initial adopter, p = 0 and influence by count, against igraph_sir"""
    header("network", "M", "q / r", "mean final size", "µs per outbreak", "igraph", "ratio")
    # Each q is a binary fraction, or igraph's sums of rates may round to below 0 and abort.
    for network, M, q, replicas in [
        ("lattice-2d", 10**4, 0.5, 500_000), ("lattice-2d", 10**4, 1.125, 1024),
        ("lattice-2d", 10**4, 3, 1024), ("lattice-2d", 10**6, 0.5, 500_000),
        ("heavy-tailed", 10**4, 2**-7, 500_000), ("heavy-tailed", 10**4, 0.125, 1024),
    ]:
        case = outbreak(network, M, q, replicas)
        theirs = [list(map(float, bench.output_of("bench_peer", network, str(M), str(q)).split()))
                  for _ in range(REPEATS)]
        their = min(cost for cost, _ in theirs) / 1e3
        our = min(bench.run(case).seconds for _ in range(REPEATS)) / replicas * 1e6
        row(network, M, q, f"{median(size for _, size in theirs) * M:.0f}", f"{our:.3g}",
            f"{their:.0f}", f"{their / our:.1f}")


def python(bench: Bench) -> None:
    """The Python package, against the program and against EoN's fast_SIR"""
    python_package.against_the_program(bench)
    python_package.against_eon()


def seeding(bench: Bench) -> None:
    """The best initial adopters"""
    best_seeding.times(bench)
    print()
    best_seeding.gains(bench)


def fits(_: Bench) -> None:
    """Fits with their intervals, on both cores"""
    fitting.report()


def cliffs(bench: Bench) -> None:
    """Hard graphs, against the event engine alone"""
    print(bench.output_of("bench_cliffs"), end="")


def sizes(bench: Bench) -> None:
    """Size"""
    header("case", "threads", "limit, GiB", "replicas", "ns", "MB")
    for case, layout in [
        (Case("2D lattice, M = 10⁵", 2048, M=316**2), Layout()),
        (Case("2D lattice, M = 10⁷", 128, M=3162**2), Layout()),
        (Case("2D lattice, M = 10⁷", 64, M=3162**2), Layout(threads=2, memory_gib=8)),
        (Case("ring, M = 10⁸", 1, "ring", 10**8), Layout(memory_gib=20)),
    ]:
        try:
            cost, megabytes = bench.nanoseconds(case, layout)
            figures = [f"{cost:.2f}", f"{megabytes:.0f}"]
        except subprocess.CalledProcessError:
            figures = ["did not run", ""]
        row(case.name, layout.threads, layout.memory_gib or "", case.replicas, *figures)


def cells(bench: Bench) -> None:
    """Many cells of M = 400 and 512 replicas, against as many replicas in one cell"""
    header("cells", "seconds", "multiple", "MB")
    small = Case("", 512, M=400)
    one_cell = bench.run(replace(small, replicas=small.replicas * 1000))
    row("1, with the replicas of 1000", f"{one_cell.seconds:.1f}", "1",
        f"{one_cell.megabytes:.0f}")
    for count in (2000, 20000):
        usage = bench.run(replace(small, rates={
            "q": {"linspace": {"from": 0.05, "to": 0.15, "count": count // 100}},
            "r": {"linspace": {"from": 0.05, "to": 0.15, "count": 100}}}))
        row(count, f"{usage.seconds:.1f}", f"{usage.seconds / one_cell.seconds / count * 1000:.2f}",
            f"{usage.megabytes:.0f}")


def cores(bench: Bench) -> None:
    """Two cores"""
    header("case", "layout", "times one thread", "spread")
    layouts = {"two threads": Layout(threads=2), "two ranks": Layout(ranks=2)}
    for case in (replace(LATTICE, replicas=32768), replace(grid_cases.LATTICE_GRID, replicas=2048),
                 outbreak("lattice-2d", 10**6, 0.5, 2_000_000)):
        gains: dict[str, list[float]] = {name: [] for name in layouts}
        for _ in range(REPEATS):
            alone = bench.run(case).seconds
            for name, layout in layouts.items():
                gains[name].append(alone / bench.run(case, layout).seconds)
        for name, gain in gains.items():
            row(case.name, name, f"{median(gain):.2f}", spread(gain))


def saves(bench: Bench) -> None:
    """A second rank while rank 0 saves"""
    saving.report(bench)


def grids(bench: Bench) -> None:
    """Grids and many links"""
    grid_cases.costs(bench)


def errors(bench: Bench) -> None:
    """Time to a given error of f at t = 40, stratified against independent"""
    grid_cases.errors(bench)


def tuning(bench: Bench) -> None:
    """Each solver of the listed engine, and the one that is chosen"""
    print(bench.output_of("bench_tuning"), end="")


def release(bench: Bench) -> None:
    """The cases of the other tables, against the last release"""
    singles = [entry[0] for entry in PEER_CASES] + [entry[0] for entry in OTHER_CASES]
    chosen = [replace(case, replicas=max(case.replicas // 32 * 16, 16)) for case in singles]
    chosen += [case for case, _ in grid_cases.CASES]
    chosen += [outbreak("lattice-2d", 10**4, q, 1024) for q in (1.125, 3)]
    old = Bench(bench.programs.parent / "last-release/build/bin", bench.scratch)
    last_release.compare(bench, old, chosen)


def loading(bench: Bench) -> None:
    """Loading an edge list, against igraph's reader"""
    print(bench.output_of("bench_load_edges"), end="")


def main() -> None:
    # Python's come last: a child's peak memory starts at its parent's, which those parts raise.
    parts = {part.__name__: part for part in (peer, grids, errors, cases, keys, multiples,
                                              epidemics, cliffs, tuning, sizes, cells, cores, saves,
                                              loading, seeding, release, python, fits)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", type=Path, help="the build's bin folder")
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; all by default")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"no part {', '.join(unknown)}: expected {', '.join(parts)}")
    print("ns is nanoseconds per node per replica, and MB the peak memory.")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(arguments.programs, Path(scratch))
        for name in arguments.parts or parts:
            print(f"\n## {parts[name].__doc__}\n", flush=True)
            parts[name](bench)


if __name__ == "__main__":
    main()
