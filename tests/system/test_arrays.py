"""Shards of whole cells, the progress of a whole array, and merges of a part of one."""

import h5py
import numpy as np
import pytest

from harness import assert_same_bits, contents
from watching import ENDLESS, SANITIZED, ending, planned, start_endless, used

GRID = """
replicas: 50
keep: 2
time: {end: 100, points: 6}
grid: {network: [ring, scale-free, complete], M: [30, 40], p: 0.01, q: 0.1, r: 0.05, eta: [0, 0.5]}
"""
PRECISION = "precision: {f_sem: 0.01, max_replicas: 5000}\n"
WHOLE = ("--deal", "whole")


def large_grid(ps, qs, points):
    p = f"{{linspace: {{from: 0.01, to: 0.1, count: {ps}}}}}"
    q = f"{{linspace: {{from: 0.1, to: 1, count: {qs}}}}}"
    return (f"replicas: 16\ntime: {{end: 100, points: {points}}}\n"
            f"grid: {{network: ring, M: 20, r: 0.1, p: {p}, q: {q}}}")


def run_shards(bassir, experiment, count, *options, only=None):
    return [bassir.run(experiment, "--shard", f"{index}/{count}", *options, name=f"shard-{index}")
            for index in only or range(count)]


def merged(bassir, shards, *options):
    bassir("merge", *shards, "-o", "merged.h5", "--overwrite", *options)
    return bassir.folder / "merged.h5"


@pytest.mark.parametrize("more", [
    "", PRECISION, "node_times: 20\nsampling: stratified\nresample: {network: false}\n"])
def test_whole_cells_merge_to_the_bits_of_one_run(bassir, more):
    shards = run_shards(bassir, GRID + more, 3, *WHOLE)
    assert_same_bits(merged(bassir, shards[::-1]), bassir.run(GRID + more))
    held = [contents(shard) for shard in shards]
    assert sum(len(shard["M"]) for shard in held) == 12
    for shard in held:  # cells that share their draws stay together
        assert list(shard["eta"]) == [0, 0.5] * (len(shard["M"]) // 2)


def test_shards_of_whole_cells_keep_their_work_as_the_experiment_grows(bassir):
    run_shards(bassir, GRID, 3, *WHOLE)
    more = GRID.replace("[30, 40]", "[20, 30, 40]").replace("replicas: 50", "replicas: 70")
    result = merged(bassir, run_shards(bassir, more, 3))
    assert_same_bits(result, bassir.run(more))
    with h5py.File(result) as file:
        assert file["runs/replicas"][()].sum() == 18 * 70


def test_deals_are_not_mixed(bassir):
    shards = run_shards(bassir, GRID, 2, *WHOLE, only=[0]) + run_shards(bassir, GRID, 2, only=[1])
    assert "--deal whole" in bassir("merge", *shards, "-o", "no.h5", code=2).stderr
    before = shards[1].read_bytes()
    bassir.run(GRID, "--shard", "1/2", *WHOLE, name="shard-1", code=2)
    assert shards[1].read_bytes() == before
    assert "cannot fill" in bassir("run", "shard-0.yaml", "--shard", "0/13", *WHOLE, "-o", "no.h5",
                                   code=2).stderr


def test_the_shards_take_little_more_room_than_the_result(bassir):
    experiment = large_grid(40, 50, 21)
    shards = run_shards(bassir, experiment, 20, *WHOLE)
    result = bassir.run(experiment)
    assert sum(shard.stat().st_size for shard in shards) <= 2.5 * result.stat().st_size
    assert_same_bits(merged(bassir, shards), result)


@pytest.mark.skipif(SANITIZED, reason="sanitizers add memory of their own")
def test_a_shard_needs_memory_only_for_its_own_cells(bassir):
    experiment = large_grid(400, 250, 201)
    whole = planned(bassir, experiment, "--threads", 1)[1]["memory per rank"]
    foreseen = planned(bassir, experiment, "--threads", 1, "--shards", 50)[1]["memory per rank"]
    peak = used(bassir, "--shard", "7/50", *WHOLE)[1]
    assert peak < 1024 * float(whole.split(" GiB")[0]) / 10
    assert peak == pytest.approx(float(foreseen.split(" MiB")[0]), rel=0.3)


@pytest.mark.parametrize("more, deal", [("", ()), ("", WHOLE), (PRECISION, ()), (PRECISION, WHOLE)])
def test_some_shards_show_their_progress_and_join_to_a_result_that_goes_on(bassir, more, deal):
    shards = run_shards(bassir, GRID + more, 3, *deal)
    assert "cells     12 of 12 finished" in bassir("status", *shards).stdout
    some = [shards[0], shards[2]]
    done = sum(int(contents(shard)["replicas"].sum()) for shard in some)
    status = bassir("status", *some, code=75).stdout
    assert "missing shard 1/3" in status and f"replicas  {done} of" in status
    assert "--partial" in bassir("merge", *some, "-o", "no.h5", code=2).stderr

    part = merged(bassir, some, "--partial")
    with h5py.File(part) as file:
        assert file.attrs["complete"] == 0 and file["replicas"][()].sum() == done
    assert "of 12 finished" in bassir("status", part, code=75).stdout
    assert "unfinished" in bassir("check", part, code=None).stderr
    assert_same_bits(bassir.run(GRID + more, name="merged"), bassir.run(GRID + more))


def test_a_stopped_shard_joins_a_partial_result(bassir):
    endless = GRID.replace("replicas: 50", f"replicas: {ENDLESS}")
    process, _ = start_endless(bassir, "--shard", "0/2", *WHOLE, experiment=endless)
    process.terminate()
    assert ending(process)[0] == 75
    shard = contents(bassir.folder / "out.h5")
    part = contents(merged(bassir, ["out.h5"], "--partial"))
    assert shard["replicas"].sum() > 0
    assert np.array_equal(shard["f_mean"], part["f_mean"], equal_nan=True)


def test_status_names_an_unreadable_file_and_shows_the_rest(bassir):
    [shard] = run_shards(bassir, GRID, 2, only=[1])
    answer = bassir("status", bassir.write("torn.h5", "no"), shard, code=2)
    assert "torn.h5" in answer.stderr and "shard 1/2, complete" in answer.stdout
