"""A seed gives the same bits on any layout."""

import pytest

from harness import assert_same_bits, contents, differences
from watching import runs_in

GRID = """
replicas: 1003
keep: 2
time: {end: 80, points: 9}
grid:
  - {network: [ring, lattice-2d, scale-free, small-world, complete], M: 144,
     p: 0.01, q: 0.1, r: [0, 0.1], eta: [0, 0.5]}
  - {network: {type: file, path: edges.txt, weighted: true}, p: 0.01, q: 0.1, r: 0.1}
  - {network: ring, M: 30, p: 0.01, q: 0.1, r: 0.1, r_nl: 0.04}
"""
STRATIFIED = GRID.replace("small-world", "{type: scale-free, m: 20}") + "sampling: stratified\n"
PRECISION = GRID.replace("1003", "100") + "precision: {f_sem: 0.003, max_replicas: 1000}\n"
WIDER = """
replicas: 203
sampling: stratified
resample: {network: false}
time: {end: 80, points: 9}
node_times: [10, 45]
grid:
  - {network: [lattice-2d, watts-strogatz, {type: power-law, exponent: 2}, complete,
               {type: random-geometric, mean_degree: 40}], M: [64, 144],
     p: [0, 0.01], q: 0.1, r: 0.1, eta: 0.5, initial: 3, seeding: [random, degree],
     influence: [fraction, count], distribution: [uniform, two-point], coupling: [alike, opposed]}
  - {network: {type: file, path: edges.txt, weighted: true}, p: 0, q: 0.1, r: 0.1, r_nl: 0.04,
     initial: 10%, influence: count}
"""


@pytest.fixture(scope="module")
def program(module_bassir):
    module_bassir.write("edges.txt", "".join(f"{i} {i // 3} {1 + i % 4}\n" for i in range(1, 40)))
    return module_bassir


@pytest.fixture(scope="module")
def plain(program):
    return program.run(GRID, "--threads", 1, name="plain")


def test_another_seed_gives_other_bits(program, plain):
    assert "f_mean" in differences(plain, program.run(GRID + "seed: 2\n", name="seed"))


@pytest.mark.parametrize("ranks, threads", [(None, 2), (None, 5), (1, 2), (2, 1), (3, 5), (16, 1)])
def test_ranks_and_threads(program, plain, ranks, threads):
    path = program.run(GRID, "--threads", threads, ranks=ranks, name=f"on-{ranks}-{threads}")
    assert (runs_in(path, "ranks"), runs_in(path, "threads")) == ([ranks or 1], [threads])
    assert_same_bits(path, plain)


@pytest.mark.parametrize("level", range(5))
def test_instruction_sets(program, plain, level):
    names = [b"scalar", b"sse4", b"neon", b"avx2", b"avx512"]
    cap = names[level].decode()
    path = program.run(GRID, env={"BASSIR_SIMD": cap}, name=cap)
    assert runs_in(path, "instruction_set")[0] in names[:level + 1]
    assert_same_bits(path, plain)


def test_stratified_sampling_on_any_layout_and_when_extended(program, plain):
    path = program.run(STRATIFIED, "--threads", 1, name="stratified")
    other = program.run(STRATIFIED.replace("1003", "77"), env={"BASSIR_SIMD": "scalar"}, name="77")
    program.run(STRATIFIED, "--threads", 3, ranks=2, name="77")
    assert_same_bits(other, path)

    found, independent = contents(path), contents(plain)
    complete = found["network"] == "complete"
    assert list(found["sampling"] == "independent") == list(complete)
    assert list((found["f_mean"] == independent["f_mean"]).all(axis=1)) == list(complete)
    assert "'complete' is sampled independently" in program("plan", "77.yaml").stderr
    mixed = program("run", program.write("77.yaml", STRATIFIED.replace("sampling", "#")), code=2)
    assert "sampling" in mixed.stderr
    assert_same_bits(other, path)


def test_the_later_keys_on_any_layout_and_when_extended(program):
    path = program.run(WIDER, "--threads", 1, name="wider")
    other = program.run(WIDER.replace("203", "77"), env={"BASSIR_SIMD": "scalar"}, name="wider-77")
    program.run(WIDER, "--threads", 3, ranks=2, name="wider-77")
    assert_same_bits(other, path)
    for changed in ("node_times: [10]", ""):
        experiment = program.write("wider-77.yaml", WIDER.replace("node_times: [10, 45]", changed))
        assert "`node_times` differs" in program("run", experiment, code=2).stderr
    assert_same_bits(other, path)


def test_a_cell_alone_or_in_a_grid(program, plain):
    cell = "grid: {network: scale-free, M: 144, p: 0.01, q: 0.1, r: 0.1, eta: 0.5}"
    alone, grid = contents(program.run(GRID.split("grid")[0] + cell, name="cell")), contents(plain)
    [row] = ((grid["network"] == "scale-free") & (grid["r"] > 0) & (grid["eta"] > 0)).nonzero()[0]
    for name in "f_mean f_sem f_std I_mean I_sem R_mean R_sem t_half t_half_sem f_lower".split():
        assert alone[name][0].tobytes() == grid[name][row].tobytes(), name


def test_a_file_extended_by_replicas_and_by_cells(program, plain):
    fewer = GRID.replace("1003", "77").replace("ring, lattice-2d, scale-free", "scale-free, ring")
    path = program.run(fewer, name="extended")
    program.run(GRID, ranks=2, name="extended")
    assert runs_in(path, "replicas") == [18 * 77, 22 * 1003 - 18 * 77]
    assert_same_bits(path, plain)


@pytest.mark.parametrize("experiment", [GRID, PRECISION, STRATIFIED, WIDER],
                         ids=["replicas", "precision", "stratified", "wider"])
def test_seven_shards_merged_out_of_order(program, experiment):
    whole = program.run(experiment, "--overwrite", name="whole")
    shards = [program.run(experiment, "--shard", f"{i}/7", "--overwrite", name=f"shard{i}",
                          ranks=2 if i == 3 else None) for i in (4, 0, 6, 3, 1, 5, 2)]
    program("merge", *shards, "-o", "merged.h5", "--overwrite")
    assert_same_bits(program.folder / "merged.h5", whole)


def test_a_precision_target_on_any_layout_and_when_tightened(program):
    path = program.run(PRECISION, "--threads", 1, name="target")
    found = contents(path)
    capped = found["replicas"] == 1000
    assert capped.any() and len(set(found["replicas"])) > 3
    assert (found["f_sem"].max(axis=1)[~capped] <= 0.003).all()
    assert_same_bits(program.run(PRECISION, "--threads", 2, ranks=3, name="three"), path)

    program.run(PRECISION.replace("0.003", "0.005").replace("1000", "500"), name="tightened")
    assert_same_bits(program.run(PRECISION, name="tightened"), path)
