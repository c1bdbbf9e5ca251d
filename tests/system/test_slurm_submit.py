"""`bassir-submit` under a real Slurm: what was submitted is what runs, and no file is harmed."""

import h5py
import pytest

from harness import assert_same_bits
from slurm import SUBMIT, logs, submit
from watching import one_cell, runs_in

GRID = one_cell(100, M=[100, 200])
MANY = ("replicas: 20\ntime: [10, 50]\ngrid: {network: [ring, scale-free], M: [50, 60], p: 0.01,"
        " r: 0.1, q: {linspace: {from: 0.1, to: 1, count: 10}}}\n")
OWN = "replicas: 20\ngrid: {network: {type: file, path: edges.txt}, p: 0.01, q: 0.1, r: 0.1}\n"


def files_in(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("options, result", [
    ("--output=mine.h5", "a result"), ("--error mine.h5", "a result"), ("-emine.h5", "a result"),
    ("--log=new.h5", "a result"), ("--out=%x.h5", "a result"), ("--log kept", "the result"),
    ("-o out.yaml", "the input"), ("--output=%x.yaml", "the input"), ("-e link", "the input"),
    ("--chdir=sub --log ../edges.txt", "the input"), ("--shards 2 -o mine.h5", "exists")])
def test_no_log_replaces_a_result_or_an_input(cluster, bassir, options, result):
    bassir.write("edges.txt", "1 2\n2 3\n")
    (bassir.folder / "sub").mkdir()
    (bassir.folder / "link").symlink_to("edges.txt")
    (bassir.folder / "kept").write_bytes(bassir.run(OWN, name="mine").read_bytes())
    bassir.write("out.yaml", OWN)
    before = files_in(bassir.folder)
    assert result in cluster(SUBMIT, "out.yaml", *options.split(), cwd=bassir.folder, code=2).stderr
    assert cluster("squeue", "-h").stdout == "" and files_in(bassir.folder) == before


@pytest.mark.parametrize("shards", [[], ["--shards", 2, "--throttle", 1]])
def test_the_options_of_run_and_a_log_without_any_environment(cluster, bassir, shards):
    result = bassir.run(GRID + "seed: 7", name="mine")
    submit(cluster, bassir, GRID, *shards, "-o", "mine.h5", "--overwrite", "--threads", 3, "--log",
           "told.out", "--export=NONE", "--wait")
    assert [path.name for path in bassir.folder.glob("*.out")] == ["told.out"]
    assert runs_in(result, "threads")[0] == 3
    assert_same_bits(result, bassir.run(GRID, name="plain"))
    assert not list(bassir.folder.glob(".bassir-frozen-*"))


def test_a_throttle_reaches_slurm(cluster, bassir):
    array, _ = submit(cluster, bassir, GRID, "--shards=4", "--throttle=2", "--hold")
    assert "ArrayTaskThrottle=2" in cluster("scontrol", "show", "job", array).stdout
    submit(cluster, bassir, GRID, "--throttle=2", code=2)


def test_waiting_for_an_array_with_a_failed_shard_fails(cluster, bassir):
    bassir.write("out.shard-1-of-2.h5", "not a result")
    submit(cluster, bassir, GRID, "--shards", 2, "--wait", code=1)
    assert not (bassir.folder / "out.h5").exists()


def test_an_edit_while_the_job_waits_changes_nothing(cluster, bassir):
    [job] = submit(cluster, bassir, GRID, "--hold")
    bassir.write("in/out.yaml", GRID.replace("q: 0.1", "q: 0.2"))
    cluster("scontrol", "release", job)
    assert cluster.end_state(job) == "COMPLETED" and "runs it as it was" in logs(bassir)
    assert_same_bits(bassir.folder / "out.h5", bassir.run(GRID, name="plain"))


def test_a_changed_input_stops_the_job(cluster, bassir):
    edges = bassir.write("edges.txt", "1 2\n2 3\n")
    [job] = submit(cluster, bassir, OWN.replace("edges", "../edges"), "--hold")
    edges.write_text("1 2\n2 3\n3 1\n")
    cluster("scontrol", "release", job)
    assert cluster.end_state(job) == "FAILED" and "edges.txt has changed since" in logs(bassir)
    assert not (bassir.folder / "out.h5").exists()


def test_too_little_memory_is_not_submitted(cluster, bassir):
    bassir.write("out.yaml", one_cell(16, M="1e7"))
    refusal = cluster(SUBMIT, "out.yaml", "--mem=50M", cwd=bassir.folder, code=2).stderr
    assert "--mem=50M is too little" in refusal and cluster("squeue", "-h").stdout == ""


@pytest.mark.parametrize("begun", [False, True])
def test_a_new_array_of_many_cells_deals_them_whole(cluster, bassir, begun):
    if begun:
        bassir.run(MANY, "--shard", "1/2", name="out.shard-1-of-2")
    submit(cluster, bassir, MANY, "--shards", 2, "--wait")
    with h5py.File(bassir.folder / "out.shard-0-of-2.h5") as file:
        assert len(file["M"]) == (40 if begun else 20)
    assert_same_bits(bassir.folder / "out.h5", bassir.run(MANY, name="plain"))
