"""Shards join into the bits of a plain run, or the one at fault is named."""

import shutil
import zlib

import h5py
import pytest

from harness import assert_same_bits

EXPERIMENT = """
replicas: 150
keep: 40
time: {end: 100, points: 6}
grid: {network: [ring, scale-free, complete], M: 100, p: 0.01, q: 0.1, r: 0.05, eta: [0, 0.5]}
"""


def run_shard(bassir, shard, *arguments, experiment=EXPERIMENT, code=0):
    name = shard.replace("/", "-of-")
    return bassir.run(experiment, "--shard", shard, *arguments, name=name, code=code)


@pytest.fixture(scope="module")
def shards(module_bassir):
    return [run_shard(module_bassir, f"{index}/7") for index in range(7)]


def test_seven_shards_in_any_order_give_a_plain_run_that_can_be_extended(bassir, shards):
    merged = bassir.folder / "merged.h5"
    assert "shard 3/7, complete" in bassir("status", shards[3]).stdout
    assert "one shard of 7" in bassir("export", shards[3]).stderr
    bassir("merge", *(shards[index] for index in (4, 0, 6, 2, 1, 5, 3)), "-o", merged)
    assert_same_bits(merged, bassir.run(EXPERIMENT))
    with h5py.File(merged) as file:
        assert list(file["runs/command"].asstr()) == ["run"] * 7 + ["merge"]
        assert (file.attrs["complete"], file.attrs["shard_count"]) == (1, 1)
    more = ("--set", "replicas=200")
    bassir.run(EXPERIMENT, *more, name="merged")
    assert_same_bits(merged, bassir.run(EXPERIMENT, *more, name="more"))


def test_shards_of_a_precision_target(bassir):
    experiment = EXPERIMENT + "precision: {f_sem: 0.004, max_replicas: 5000}\n"
    parts = [run_shard(bassir, f"{index}/4", experiment=experiment) for index in (2, 0, 3, 1)]
    bassir("merge", *parts, "-o", "merged.h5")
    assert_same_bits(bassir.folder / "merged.h5", bassir.run(experiment))


def refusal(bassir, *paths):
    message = bassir("merge", *paths, "-o", "merged.h5", code=2).stderr
    assert not list(bassir.folder.glob("*merged*"))
    return message


def test_missing_and_repeated_shards_are_all_named(bassir, shards):
    copy = shutil.copy(shards[1], bassir.folder / "copy.h5")
    message = refusal(bassir, shards[1], shards[5], copy, shards[6])
    assert "missing shards 0/7, 2/7 to 4/7" in message
    assert f"shard 1/7 is repeated: {shards[1]} and {copy}" in message


@pytest.mark.parametrize("old, new, message", [
    ("keep: 40", "keep: 40\nseed: 2", "seed is 2, not 1"),
    ("replicas: 150", "replicas: 151", "replicas is 151, not 150"),
    ("keep: 40", "keep: 4", "keep is 4"),
    ("end: 100", "end: 101", "times differ"),
    ("r: 0.05", "r: 0.06", "r = 0.06"),
    ("ring, ", "", "number of cells"),
    ("keep: 40", "keep: 40\nheterogeneity: {distribution: gamma}", "gamma")])
def test_a_shard_of_another_experiment_is_named(bassir, shards, old, new, message):
    foreign = run_shard(bassir, "6/7", experiment=EXPERIMENT.replace(old, new))
    answer = refusal(bassir, *shards[:6], foreign)
    assert f"{foreign} does not belong" in answer and message in answer


def test_a_shard_of_another_split_is_named(bassir, shards):
    assert "number of shards is 8" in refusal(bassir, *shards[:6], run_shard(bassir, "6/8"))


def test_an_unfinished_shard_is_named(bassir):
    part = run_shard(bassir, "0/2", "--set", "replicas=4e9", "--walltime", "00:00:01", code=75)
    assert f"{part} (shard 0/2) is unfinished" in refusal(bassir, part)


RING = "replicas: %d\ntime: [20, 40]\ngrid: {network: ring, M: 100, p: 0.01, q: 0.1, r: 0.1}"
RING_KEY = ("ring M=100 p=0x1.47ae147ae147bp-7 q=0x1.999999999999ap-4 r=0x1.999999999999ap-4 "
            "r_nl=%s network_redrawn=false")


def old_shard(bassir, index, count, replicas, fmt_10=False):
    """As release 1.0 wrote it: with no record of its blocks, which it dealt by a hash of a text."""
    usual, other = (zlib.crc32((RING_KEY % zero).encode()) for zero in ("0x0p+0", "0x0p-1022"))
    assert (usual - other) % count != 0
    same_blocks = (index + usual - other) % count if fmt_10 else index
    path = bassir.run(RING % replicas, "--shard", f"{same_blocks}/{count}",
                      name=f"{index}-{fmt_10}")
    with h5py.File(path, "r+") as file:
        del file["owned"]
        file.attrs.modify("shard_index", index)
    return path


@pytest.mark.parametrize("fmt_10", [False, True])
@pytest.mark.parametrize("count, replicas", [(2, 64), (7, 224)])
def test_shards_of_release_1_0_merge_if_one_build_made_them(bassir, count, replicas, fmt_10):
    parts = [old_shard(bassir, index, count, replicas, fmt_10) for index in range(count)]
    bassir("merge", *parts, "-o", "joined.h5")
    assert_same_bits(bassir.folder / "joined.h5", bassir.run(RING % replicas))

    # With 7 shards of two blocks, the batches have the same sizes under both deals.
    other = old_shard(bassir, 0, count, replicas, not fmt_10)
    assert "would count twice" in refusal(bassir, other, *parts[1:])


def test_a_shard_of_release_1_0_resumes_only_with_its_own_blocks(bassir):
    bassir.write("more.yaml", RING % 200)
    usual, other = old_shard(bassir, 0, 2, 64), old_shard(bassir, 1, 2, 64, fmt_10=True)
    assert "warning" not in bassir("run", "more.yaml", "--shard", "0/2", "-o", usual).stderr
    assert_same_bits(usual, run_shard(bassir, "0/2", experiment=RING % 200))
    before = other.read_bytes()
    answer = bassir("run", "more.yaml", "--shard", "1/2", "-o", other, code=2)
    assert "other replicas than shard 1/2 owns" in answer.stderr and other.read_bytes() == before

    unsure = old_shard(bassir, 2, 7, 224)
    answer = bassir("run", "more.yaml", "--set", "replicas=300", "--shard", "2/7", "-o", unsure)
    assert "did not record which blocks" in answer.stderr


def test_a_shard_that_records_other_blocks_is_refused(bassir):
    parts = [run_shard(bassir, f"{index}/3", experiment=RING % 96) for index in range(3)]
    for index, path in (1, parts[0]), (0, parts[1]):
        with h5py.File(path, "r+") as file:
            file.attrs.modify("shard_index", index)
    assert "other replicas than shard 0/3 owns" in refusal(bassir, *parts)
    answer = bassir("run", "0-of-3.yaml", "--shard", "1/3", code=2)
    assert "other replicas than shard 1/3 owns" in answer.stderr


def test_cells_that_share_their_draws_meet_in_the_same_shards(bassir):
    def owned(path):
        with h5py.File(path) as file:
            return file.attrs["format_version"], len(set(file["owned/first_block"]))

    grid = (RING % 200).replace("r: 0.1", "r: {linspace: {from: 0, to: 1, count: 12}}")
    parts = [run_shard(bassir, f"{index}/3", experiment=grid) for index in range(3)]
    assert owned(parts[0]) == (2, 1)
    # As release 1.0 began it. That deal stays, and merge says how to match it.
    run_shard(bassir, "0/3", "--deal", "cell", "--overwrite", experiment=grid.replace("200", "99"))
    run_shard(bassir, "0/3", "--deal", "network", experiment=grid, code=2)
    assert owned(run_shard(bassir, "0/3", experiment=grid)) == (1, 3)
    assert "--overwrite --deal cell" in refusal(bassir, *parts)
    for index in (1, 2):
        run_shard(bassir, f"{index}/3", "--overwrite", "--deal", "cell", experiment=grid)
    bassir("merge", *parts, "-o", "joined.h5")
    assert_same_bits(bassir.folder / "joined.h5", bassir.run(grid))
    # With too few blocks, most shards would get nothing.
    few = run_shard(bassir, "0/7", experiment=grid)
    assert owned(few)[0] == 1


def test_shards_may_read_one_graph_from_different_files(bassir):
    own = "replicas: 64\ngrid: {network: {type: file, path: edges.txt}, p: 0.01, q: 0.1}"
    parts = []
    for shard, edges in ("0/2", "1 2\n2 3\n"), ("1/2", "2 3\n1 2\n"):
        bassir.write("edges.txt", edges)
        parts.append(run_shard(bassir, shard, experiment=own))
    bassir("merge", *parts, "-o", "joined.h5")
    bassir.write("edges.txt", "1 2\n1 3\n")
    run_shard(bassir, "1/2", "--overwrite", experiment=own)
    assert "input file edges.txt differs" in refusal(bassir, *parts)


def test_no_file_is_harmed(bassir, shards):
    output = bassir.write("merged.h5", "precious")
    assert "--overwrite" in bassir("merge", *shards, "-o", output, code=2).stderr
    bassir("merge", *shards[1:], "-o", output, "--overwrite", code=2)
    assert output.read_text() == "precious"
    link = bassir.folder / "link.h5"
    link.symlink_to(shards[0])
    assert "both an input" in bassir("merge", *shards, "-o", link, "--overwrite", code=2).stderr
    bassir("merge", *shards, "-o", output, "--overwrite")
    assert "complete" in bassir("status", output).stdout
