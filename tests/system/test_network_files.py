"""Networks and rates from users' files, through the whole program."""

import gzip
import hashlib
import json
import os
import random
import resource
import threading

import h5py
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse

from harness import ROOT, assert_same_bits, contents

NODES = range(1, 13)
ARCS = [(a, b, (3 * a + b) / 8) for a in NODES for b in NODES if a != b and (a * a + b) % 5 == 0]
RATES = pd.DataFrame({"node": NODES, "q": [j / 50 for j in NODES]})


def experiment(path, **options):
    network = json.dumps({"type": "file", "name": "ours", "path": path, **options})
    return f"replicas: 64\ntime: [10, 50]\ngrid: {{network: {network}, p: 0.01, q: 0.1, r: 0.05}}"


def run(bassir, path, **options):
    text = experiment(path, directed=True, weighted=True, rates="rates.csv")
    return bassir.run(text.replace("q: 0.1, ", ""), name=path.replace(".", "-"), **options)


def edges(seed):
    return pd.DataFrame(random.Random(seed).sample(ARCS, len(ARCS)),
                        columns=["source", "target", "weight"])


def matrix():
    table = pd.DataFrame(0.0, index=NODES, columns=NODES)
    for a, b, weight in ARCS:
        table.loc[a, b] = weight
    return table


def write_pajek(path):
    rows = edges(6).to_csv(sep=" ", header=False, index=False)
    path.write_text(f"*Vertices {len(NODES)}\n*Arcs\n{rows}")


WRITERS = {
    "indexed.csv.gz": lambda path: edges(1).to_csv(path),
    "german.csv": lambda path: edges(2).to_csv(path, sep=";", decimal=",", encoding="utf-8-sig"),
    "excel.txt": lambda path: edges(3).to_csv(path, sep="\t", index=False, encoding="utf-16"),
    "numpy.txt": lambda path: np.savetxt(path, edges(4).to_numpy(), newline="\r\n"),
    "labelled.csv": lambda path: matrix().sample(frac=1, random_state=5).to_csv(path),
    "dense.txt": lambda path: np.savetxt(path, matrix()),
    "sparse.mtx": lambda path: scipy.io.mmwrite(str(path), scipy.sparse.coo_matrix(matrix())),
    "ours.NET": write_pajek,
}


@pytest.fixture(scope="module")
def reference(module_bassir):
    RATES.to_csv(module_bassir.folder / "rates.csv", index=False)
    edges(0).to_csv(module_bassir.folder / "plain.csv", index=False)
    return run(module_bassir, "plain.csv")


def assert_same_result(path, reference):
    ours, theirs = contents(path), contents(reference)
    for name in theirs:
        if "/" not in name:
            np.testing.assert_array_equal(ours[name], theirs[name], name)


@pytest.mark.parametrize("name", WRITERS)
def test_one_graph_gives_one_result(bassir, reference, name):
    RATES[::-1].to_csv(bassir.folder / "rates.csv", sep="\t")
    WRITERS[name](bassir.folder / name)
    if name == "ours.NET":
        answer = bassir("plan", bassir.write("x.yaml", experiment(name)), code=None)
        if "built without" in answer.stderr:
            pytest.skip("built without igraph")
    assert_same_result(run(bassir, name), reference)


def test_another_weight_gives_another_result(bassir, reference):
    RATES.to_csv(bassir.folder / "rates.csv")
    edges(0).assign(weight=lambda table: table.weight ** 3).to_csv(bassir.folder / "cubed.csv")
    assert (contents(run(bassir, "cubed.csv"))["f_mean"] != contents(reference)["f_mean"]).any()


def test_one_rank_reads_the_file(bassir, reference):
    RATES.to_csv(bassir.folder / "rates.csv", index=False)
    pipe = bassir.folder / "plain.csv"
    os.mkfifo(pipe)  # it can be read only once
    text = edges(0).to_csv(index=False)
    threading.Thread(target=pipe.write_text, args=[text], daemon=True).start()
    assert_same_bits(run(bassir, "plain.csv", ranks=3), reference)


def test_the_result_says_what_was_read(reference):
    stored = contents(reference)
    for path, checksum in zip(stored["inputs/path"], stored["inputs/checksum"]):
        digits = hashlib.sha256((reference.parent / path).read_bytes()).hexdigest()
        assert checksum == f"sha256:{digits}"
    assert list(stored["inputs/path"]) == ["plain.csv", "rates.csv"]
    assert f"12 nodes, {len(ARCS)} edges, directed" in stored["inputs/summary"][0]


def test_the_example_runs(bassir):
    answer = bassir("run", ROOT / "configs/own-network.yaml", "--set", "replicas=64")
    assert "12 nodes, 24 edges" in answer.stderr and "warning" not in answer.stderr
    with h5py.File(bassir.folder / "own-network.h5") as file:
        assert list(file["M"]) == [12] * 3 and not file["in_scope"][:].any()


def test_a_slip_is_reported_with_its_line(bassir):
    bassir.write("n.txt", "".join(f"{j} {j + 1}\n" for j in range(3000)) + "1O5 7\n")
    assert "n.txt:3001: the id '1O5'" in bassir(
        "plan", bassir.write("x.yaml", experiment("n.txt"))).stderr


@pytest.mark.parametrize("network, rates, cause", [
    (None, "node p\n", "n.txt: cannot read the file"),
    ("1 2\n2 3\n3\n", "node p\n", "n.txt:3: expected two nodes"),
    ("1 2\n", "node p\n1 1\n3 1\n", "r.txt:3: the node '3' is not in"),
    ("1 2\n", "node p\n1 1\n", "no row for the node '2'"),
    ("1 2\n", "node p\n1 1\n2 -1\n", "r.txt:3: p is negative")])
def test_a_bad_file_exits_2_before_any_work(bassir, network, rates, cause):
    if network:
        bassir.write("n.txt", network)
    bassir.write("r.txt", rates)
    answer = bassir("run", bassir.write("x.yaml", experiment("n.txt", rates="r.txt")), code=2)
    assert cause in answer.stderr and not list(bassir.folder.glob("*.h5"))


def cap_memory_and_time():
    resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
    if not os.environ.get("BASSIR_SANITIZE"):  # a sanitizer reserves terabytes
        resource.setrlimit(resource.RLIMIT_DATA, (256 << 20, 256 << 20))


MARKET = b"%%MatrixMarket matrix coordinate pattern general\n"
PAST_A_LIMIT = {
    "size": (None, "more than 34359738368 bytes, the limit"),
    "gzip": (lambda: gzip.compress(b"1 2\n" * (1 << 20)) * 500, "the limit for gzip"),
    "line": (lambda: b"1 2\n" + b"3" * (17 << 20), ":2: the line is longer than 16777216 bytes"),
    "columns": (lambda: b"1," * 5_000_000, "more than 100000 columns, the limit"),
    "id": (lambda: b"1 2\n2 3\n3 " + b"4" * 5000, "longer than 4096 bytes, the limit"),
    "nodes": (lambda: MARKET + b"2000000000 2000000000 0", "the limit is 1000000000"),
    "unlisted nodes": (lambda: b"*Vertices 900000000", "the limit is 10000000 more"),
    "konect nodes": (lambda: b"% sym\n% 1 900000000 900000000\n1 2", "the limit is 10000000 more"),
    "edges": (lambda: MARKET + b"9 9 3000000000\n1 2", "the limit is 2000000000"),
    "gml nesting": (lambda: b"graph [ " * 1_000_000, "more than 64 deep, the limit"),
    "xml nesting": (lambda: b"<graphml>" * 1_000_000, "more than 64 deep, the limit"),
    "entities": (lambda: b"<!DOCTYPE g [<!ENTITY a 'aa'>]><graphml/>", "expand without limit"),
}


@pytest.mark.parametrize("limit", PAST_A_LIMIT)
def test_a_limit_is_named_within_little_memory_and_time(bassir, limit):
    make, cause = PAST_A_LIMIT[limit]
    path = bassir.folder / "big"
    with open(path, "wb") as file:
        file.write(make()) if make else file.truncate(33 << 30)  # a hole takes no space
    answer = bassir("plan", bassir.write("x.yaml", experiment("big")), code=2,
                    preexec_fn=cap_memory_and_time)
    path.unlink()
    assert cause in answer.stderr
