"""Times whole runs of `bassir run` and of the helper programs."""

import csv
import json
import os
import re
import resource
import subprocess
import time
from dataclasses import dataclass, field
from pathlib import Path
from statistics import median
from typing import Optional, Sequence

REPEATS = 3


@dataclass(frozen=True)
class Case:
    """A grid, by default the 2D lattice at the paper's rates."""

    name: str
    replicas: int
    network: object = "lattice-2d"
    M: int = 10**4
    end: float = 400
    rates: dict[str, object] = field(default_factory=dict)
    distribution: str = "uniform"
    keys: dict[str, object] = field(default_factory=dict)  # more of the top level

    def experiment(self) -> str:
        grid = {"network": self.network, "M": self.M, "p": 0.01, "q": 0.1, "r": 0.1, **self.rates}
        return json.dumps({"replicas": self.replicas, "time": {"end": self.end, "points": 201},
                           "heterogeneity": {"distribution": self.distribution}, "grid": grid,
                           **self.keys})


@dataclass(frozen=True)
class Layout:
    simd: str = "avx512"
    threads: int = 1
    ranks: int = 1
    memory_gib: Optional[int] = None


@dataclass(frozen=True)
class Usage:
    seconds: float
    megabytes: float


def best_of_each(pairs: Sequence[tuple[float, float]]) -> tuple[float, float]:
    """Other users of a host only ever slow a run, so the best says most."""
    return min(one for one, _ in pairs), min(other for _, other in pairs)


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def header(*titles: str) -> None:
    row(*titles)
    row(*["---"] * len(titles))


def spread(values: Sequence[float]) -> str:
    return f"{(max(values) - min(values)) / median(values):.0%}"


class Bench:
    def __init__(self, programs: Path, scratch: Path) -> None:
        self.programs = programs
        self.scratch = scratch
        self.start_ups: dict[Layout, float] = {}

    def output_of(self, program: str, *arguments: str, simd: str = "avx512") -> str:
        return subprocess.check_output([str(self.programs / program), *arguments], text=True,
                                       env={**os.environ, "BASSIR_SIMD": simd})

    def instruction_sets(self) -> list[str]:
        """The best one, and AVX2 if that is AVX-512."""
        best = re.findall(r"avx512|avx2|neon|sse4|scalar", self.output_of("bassir", "--version"))[0]
        return [best, "avx2"] if best == "avx512" else [best]

    def run(self, case: Case, layout: Layout = Layout()) -> Usage:
        """The whole run, less the time of one that has next to nothing to do."""
        if layout not in self.start_ups:
            nothing = Case("start-up", replicas=1, M=4)
            self.start_ups[layout] = min(self.whole_run(nothing, layout).seconds for _ in range(3))
        usage = self.whole_run(case, layout)
        return Usage(usage.seconds - self.start_ups[layout], usage.megabytes)

    def nanoseconds(self, case: Case, layout: Layout = Layout()) -> tuple[float, float]:
        """The cost per node per replica, and the peak memory."""
        usage = self.run(case, layout)
        return 1e9 * usage.seconds / case.M / case.replicas, usage.megabytes

    def variances(self, t: float) -> list[float]:
        """Of each cell's mean of f at one time, in the last run."""
        curves = self.output_of("bassir", "export", str(self.scratch / "case.h5"), "--curves")
        return [float(row["f_sem"]) ** 2 for row in csv.DictReader(curves.splitlines())
                if float(row["t"]) == t]

    def whole_run(self, case: Case, layout: Layout) -> Usage:
        experiment, result = self.scratch / "case.yaml", self.scratch / "case.h5"
        experiment.write_text(case.experiment())
        result.unlink(missing_ok=True)
        launcher = ["mpirun", "-np", str(layout.ranks)] if layout.ranks > 1 else []
        command = [*launcher, str(self.programs / "bassir"), "run", str(experiment),
                   "-o", str(result), "--threads", str(layout.threads), "--quiet"]

        def limit_memory() -> None:
            if layout.memory_gib is not None:
                resource.setrlimit(resource.RLIMIT_AS, (layout.memory_gib << 30,) * 2)

        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, preexec_fn=limit_memory,
                                   env={**os.environ, "BASSIR_SIMD": layout.simd})
        _, status, used = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != 0:
            raise subprocess.CalledProcessError(process.returncode, command)
        return Usage(seconds, used.ru_maxrss * 1024 / 1e6)
