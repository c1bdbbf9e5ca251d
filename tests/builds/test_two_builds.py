"""This build and one on another Debian give the same bits, and go on with each other's files.

Build the other with `scripts/try-release.sh RELEASE`, and name it in BASSIR_RELEASE.
"""

import os
import shutil
import sys
import tempfile
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parents[1] / "system"))
from harness import ROOT, Bassir, differences  # noqa: E402

SYSTEM = ROOT / f"build-{os.environ['BASSIR_RELEASE']}"
# Every engine and generator. The last digits of the exact curves depend on the C library.
EXPERIMENT = """
replicas: 150
keep: 2
heterogeneity: {distribution: %s}
grid:
  - network: [ring, ring-one-sided, lattice-2d, comb, star, complete, scale-free,
              {type: small-world, shortcuts: 0.1}, {type: erdos-renyi, mean_degree: 2.5},
              watts-strogatz, {type: power-law, exponent: 2.3},
              {type: random-geometric, mean_degree: 5},
              {type: random-regular, degree: 3}, {type: file, path: edges.txt, weighted: true}]
    M: 100
    p: {logspace: {from: 0.003, to: 0.03, count: 3}}
    q: 0.1
    r: [0, 0.1]
    eta: [0, 0.5, 1.7320508]
  - {network: [complete, ring], M: 50, p: [0.01, 1e-9], q: 1, r: 1, r_nl: 2, eta: [0, 1.5]}
  - {network: [complete, lattice-2d], M: 49, p: 0.01, q: 0.1, r: 0.1, eta: 1, coupling: alike,
     initial: 3, seeding: [random, degree], influence: [fraction, count]}
"""
EXACT_CURVES = ("f_lower", "f_upper", "f_external", "t_half_one_sided", "t_half_nonspatial")


@pytest.fixture
def builds():
    """Two functions that run a command, in one folder that both systems see."""
    folder = Path(tempfile.mkdtemp(dir=SYSTEM / "tmp"))
    here = Bassir(folder)
    here.write("edges.txt", "a b 1\nb c 2.5\nc a 0.1\nc d 1\n")

    def there(*arguments, env=None):
        return here(SYSTEM, "env", "-C", f"/tmp/{folder.name}", "/bassir/build/bin/bassir",
                    *arguments, program="chroot", env=env)

    yield here, there
    shutil.rmtree(folder)


@pytest.mark.parametrize("distribution", ["two-point", "gamma", "lognormal"])
def test_either_build_gives_resumes_and_merges_the_same_bits(builds, distribution):
    here, there = builds
    here.write("x.yaml", EXPERIMENT % distribution)

    def assert_same(name):
        found = differences(here.folder / name, here.folder / "x.h5")
        assert [dataset for dataset in found if not dataset.startswith(EXACT_CURVES)] == []

    here("run", "x.yaml")
    there("run", "x.yaml", "-o", "portable.h5", env={"BASSIR_SIMD": "scalar"})
    assert_same("portable.h5")
    for name, (first, second) in {"a": (here, there), "b": (there, here)}.items():
        shards = [f"{name}{index}.h5" for index in range(2)]
        first("run", "x.yaml", "--shard", "0/2", "-o", shards[0])
        first("run", "x.yaml", "--shard", "1/2", "-o", shards[1], "--set", "replicas=70")
        assert "resuming" in second("run", "x.yaml", "--shard", "1/2", "-o", shards[1]).stderr
        second("merge", *shards, "-o", f"{name}.h5")
        assert_same(f"{name}.h5")


def test_either_build_chooses_the_same_initial_adopters(builds):
    here, there = builds
    here.write("x.yaml", "replicas: 16\ntime: [9]\ngrid: {network: lattice-2d, M: 49, p: 0.01, "
                         "q: 0.3, r: 0.1, eta: 1, distribution: gamma, initial: 3, seeding: best}")
    here("run", "x.yaml")
    there("run", "x.yaml", "-o", "other.h5")
    found = differences(here.folder / "other.h5", here.folder / "x.h5")
    assert [dataset for dataset in found if not dataset.startswith(EXACT_CURVES)] == []
