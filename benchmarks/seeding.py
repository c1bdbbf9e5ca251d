"""Times the choice of the best initial adopters, and measures what they gain."""

import csv
import math
import random
from dataclasses import replace

from measure import REPEATS, Bench, Case, Layout, header, row

DEADLINE = 30
SCALE_FREE = {"type": "scale-free", "m": 3}
FIXED: dict[str, object] = {"resample": {"network": False}}


def exported(bench: Bench, option: str) -> list[dict[str, str]]:
    text = bench.output_of("bassir", "export", str(bench.scratch / "case.h5"), option)
    return list(csv.DictReader(text.splitlines()))


def guarantee(bench: Bench) -> str:
    return f"{math.floor(100 * float(exported(bench, '--seeds')[0]['guarantee'])) / 100:.2f}"


def times(bench: Bench) -> None:
    header("network", "M", "threads", "seconds", "MB", "guarantee", "as long as replicas")
    for name, network in [("scale-free, m = 3", SCALE_FREE), ("2D lattice", "lattice-2d")]:
        for M, threads in [(10**4, 1), (10**6, 1), (10**6, 2)]:
            case = Case(name, 1, network, M, DEADLINE, {"initial": 50, "seeding": "best"},
                        keys=FIXED)
            layout = Layout(threads=threads)
            usage = min((bench.run(case, layout) for _ in range(REPEATS if M < 10**6 else 1)),
                        key=lambda one: one.seconds)
            promised = guarantee(bench)
            plain = replace(case, replicas=256 * 10**6 // M, rates={"initial": 50})
            replicas = usage.seconds / bench.run(plain, layout).seconds * plain.replicas
            row(name, M, threads, f"{usage.seconds:.2g}", f"{usage.megabytes:.0f}",
                promised, f"{float(f'{replicas:.2g}'):.0f}")


def clique_on_a_tree(bench: Bench) -> dict[str, str]:
    chance, ends = random.Random(1), [0, 1]
    for node in range(2, 3000):
        ends += [node, chance.choice(ends)]
    edges = [*zip(ends[::2], ends[1::2]), (2999, 3000),
             *((i, j) for i in range(3000, 3060) for j in range(3000, i))]
    (bench.scratch / "clique.txt").write_text("".join(f"{i} {j}\n" for i, j in edges))
    return {"type": "file", "path": "clique.txt"}


def gains(bench: Bench) -> None:
    header("network", "p, q", "random", "degree", "best", "guarantee")
    for name, network, M, p, q in [
        ("scale-free, m = 3, M = 10⁴", SCALE_FREE, 10**4, 0.01, 0.1),
        ("random geometric, degree 10, M = 5000",
         {"type": "random-geometric", "mean_degree": 10}, 5000, 0.001, 0.3),
        ("a clique of 60 tied to a scale-free tree of 3000", clique_on_a_tree(bench), 3060, 0.001,
         0.3),
    ]:
        rates = {"p": p, "q": q, "initial": [0, 10], "seeding": ["random", "degree", "best"]}
        bench.whole_run(Case(name, 16384, network, M, DEADLINE, dict(rates),
                             keys={**FIXED, "baseline": {"initial": 0}}), Layout(threads=2))
        last = [one for one in exported(bench, "--curves") if float(one["t"]) == DEADLINE]
        row(name, f"{p}, {q}",
            *(f"{M * float(one['f_shift']):.1f} ± {M * float(one['f_shift_sem']):.1f}"
              for one in last[1:]), guarantee(bench))
