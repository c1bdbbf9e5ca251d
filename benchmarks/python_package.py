"""Times the Python package against the program, and against EoN."""

import json
import time
from dataclasses import replace
from typing import Any, Callable

from measure import Bench, Case, Layout, best_of_each, header, row

REPEATS = 5


def seconds_of(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def against_the_program(bench: Bench) -> None:
    import bassir
    import networkx

    header("case", "threads", "seconds of bassir run", "multiple")
    lattice = Case("2D lattice, M = 10⁴", 24576)
    graph = networkx.barabasi_albert_graph(10**4, 3, seed=1)
    networkx.write_edgelist(graph, bench.scratch / "edges.txt", data=False)
    own = Case("a networkx graph of 10⁴ nodes and 3·10⁴ edges", 16384,
               {"type": "file", "path": "edges.txt"})
    many = Case("3000 cells of M = 100", 256, M=100,
                rates={"q": {"linspace": {"from": 0.05, "to": 0.15, "count": 3000}}})
    for case, threads in [(lattice, 1), (replace(lattice, replicas=49152), 2), (own, 1), (many, 1)]:
        keys = json.loads(case.experiment())
        if case is own:
            keys["grid"]["network"] = graph
            del keys["grid"]["M"]
        pairs = [(bench.whole_run(case, Layout(threads=threads)).seconds,
                  seconds_of(lambda: bassir.simulate(threads=threads, progress=False, **keys)))
                 for _ in range(REPEATS)]
        program, call = best_of_each(pairs)
        row(case.name, threads, f"{program:.2f}", f"{call / program:.2f}")
    club = networkx.karate_club_graph()
    calls = sorted(seconds_of(lambda: bassir.simulate(club, p=0.01, q=0.1, r=0.1, replicas=64))
                   for _ in range(100))
    print(f"\nA tiny call takes {1e3 * calls[50]:.1f} ms, and at worst {1e3 * calls[-1]:.1f} ms.\n")


def against_eon() -> None:
    import bassir
    import EoN
    import networkx

    header("network", "q / r", "initial", "mean final size", "µs per outbreak", "EoN", "ratio")
    scale_free = networkx.barabasi_albert_graph(10**4, 3, seed=1)
    lattice = networkx.convert_node_labels_to_integers(networkx.grid_2d_graph(100, 100, True))
    for name, graph, q, initial, their_runs in [
        ("karate club", networkx.karate_club_graph(), 0.6, 1, 2000),
        ("scale-free, m = 3, M = 10⁴", scale_free, 0.5, 100, 10),
        ("2D lattice, M = 10⁴", lattice, 2, 100, 10),
        ("2D lattice, M = 10⁴", lattice, 0.5, 1, 2000),
    ]:
        replicas = 10**8 // len(graph) // 2 * (50 if initial == 1 and len(graph) > 100 else 1)
        found: list[Any] = []

        def ours() -> None:
            found.append(bassir.simulate(graph, p=0, q=q, r=1, influence="count", initial=initial,
                                         time={"end": 100}, replicas=replicas, threads=1,
                                         progress=False))

        def theirs() -> None:
            for _ in range(their_runs):
                EoN.fast_SIR(graph, q, 1, rho=initial / len(graph))

        our, their = best_of_each([(seconds_of(ours) / replicas, seconds_of(theirs) / their_runs)
                                   for _ in range(REPEATS)])
        row(name, q, initial, f"{float(found[0].f_mean[0, -1]) * len(graph):.0f}",
            f"{1e6 * our:.3g}", f"{1e6 * their:.0f}", f"{their / our:.0f}")
