"""Networks and rates from users' files, through the whole program."""

import gzip
import hashlib
import io
import json
import os
import random
import re
import resource
import struct
import subprocess
import threading
import zipfile

import h5py
import igraph
import networkx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse

from harness import BINARY, ROOT, assert_same_bits, contents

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


def as_networkx():
    return networkx.from_pandas_edgelist(edges(7), edge_attr=True, create_using=networkx.DiGraph)


def as_igraph():
    return igraph.Graph.TupleList([(str(a), str(b), w) for a, b, w in ARCS], directed=True,
                                  weights=True)


def packed(members):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as file:
        for name, content in members.items():
            file.writestr(name, content)
    return archive.getvalue()


WRITERS = {
    "indexed.csv.gz": lambda path: edges(1).to_csv(path),
    "german.csv": lambda path: edges(2).to_csv(path, sep=";", decimal=",", encoding="utf-8-sig"),
    "excel.txt": lambda path: edges(3).to_csv(path, sep="\t", index=False, encoding="utf-16"),
    "numpy.txt": lambda path: np.savetxt(path, edges(4).to_numpy(), newline="\r\n"),
    "labelled.csv": lambda path: matrix().sample(frac=1, random_state=5).to_csv(path),
    "dense.txt": lambda path: np.savetxt(path, matrix()),
    "sparse.mtx": lambda path: scipy.io.mmwrite(str(path), scipy.sparse.coo_matrix(matrix())),
    "ours.NET": write_pajek,
    "timed.csv": lambda path: edges(8).assign(day=range(len(ARCS)))[
        ["day", "weight", "source", "target"]].set_axis(["day", "weight", "x", "y"], axis=1).to_csv(
            path, index=False),
    "edges.xlsx": lambda path: edges(9).to_excel(path, startrow=2, startcol=1),
    "matrix.xlsx": lambda path: matrix().assign(Total=matrix().sum(axis=1)).to_excel(path),
    "folder.zip": lambda path: path.write_bytes(packed(
        {"net/README.txt": "Ties", "net/a.txt": edges(10).to_csv(sep="\t").encode("utf-16")})),
    "networkx.gexf": lambda path: networkx.write_gexf(as_networkx(), path),
    "networkx.graphml": lambda path: networkx.write_graphml(as_networkx(), path),
    "networkx.gml": lambda path: networkx.write_gml(as_networkx(), path),
    "networkx.json": lambda path: path.write_text(
        json.dumps(networkx.node_link_data(as_networkx()), indent=1), encoding="utf-16"),
    "igraph.graphml": lambda path: as_igraph().write_graphml(str(path)),
    "igraph.gml": lambda path: as_igraph().write_gml(str(path)),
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
    assert_same_result(run(bassir, name), reference)


@pytest.mark.parametrize("name, write, read", [
    ("n.graphml", networkx.write_graphml, igraph.Graph.Read_GraphML),
    ("n.gml", networkx.write_gml, igraph.Graph.Read_GML),
    ("n.net", networkx.write_pajek, igraph.Graph.Read_Pajek)])
def test_igraph_is_of_the_same_opinion(bassir, name, write, read):
    graph = networkx.gnm_random_graph(60, 50, seed=1, directed=True)
    write(networkx.relabel_nodes(graph, lambda j: f"node {j}"), bassir.folder / name)
    theirs = read(str(bassir.folder / name))
    summary = bassir("plan", bassir.write("x.yaml", experiment(name))).stderr
    assert f"{theirs.vcount()} nodes, {theirs.ecount()} edges, directed" in summary
    assert (f"{len(theirs.connected_components('weak'))} components; "
            f"{theirs.indegree().count(0)} nodes that nobody influences") in summary


def test_the_program_needs_neither_igraph_nor_blas():
    libraries = subprocess.run(["ldd", BINARY], capture_output=True, text=True, check=True).stdout
    assert "libc.so" in libraries and not re.search("igraph|blas", libraries)


@pytest.mark.parametrize("name, content, counts", [
    ("n.csv", b"i,j,x\n1,2,1\n1,3,0\n2,3,1\n", "3 nodes, 2 edges"),
    ("n.csv", b"id,friend1,friend2\n1,2,3\n2,3,4\n3,1,4\n4,1,2\n", "4 nodes, 6 edges"),
    ("n.zip", packed({'a: "#`\u00eb.txt': "1 2\n", "b.txt": "1 2\n2 3\n"}), "2 nodes, 1 edge")],
    ids=["pairs", "survey", "archive"])
def test_an_answer_can_be_pasted(bassir, name, content, counts):
    (bassir.folder / name).write_bytes(content)
    question = bassir("plan", bassir.write("x.yaml", experiment(name)), code=2).stderr
    answer = re.search("^ +`(.*?)`", question, re.MULTILINE)[1]
    settled = experiment(name).replace('"type"', f'{answer}, "type"')
    assert counts in bassir("plan", bassir.write("x.yaml", settled)).stderr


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


def test_a_typo_is_a_warning_with_its_line(bassir):
    bassir.write("n.txt", "".join(f"{j} {j + 1}\n" for j in range(3000)) + "1O5 7\n")
    said = bassir("plan", bassir.write("x.yaml", experiment("n.txt"))).stderr
    assert re.search("^bassir: note: n.txt: edge-list", said, re.MULTILINE)
    assert re.search("^bassir: warning: .*n.txt:3001: the id '1O5'", said, re.MULTILINE)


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


def claiming(size):
    """A small archive whose directory gives its one file this size."""
    archive = bytearray(packed({"a.txt": b"1 2\n" * (1 << 20)}))
    struct.pack_into("<I", archive, archive.rindex(b"PK\x01\x02") + 24, size)
    return archive


def workbook(rows, text=""):
    return packed({
        "xl/workbook.xml": "<workbook><sheets><sheet name='a' id='1'/></sheets></workbook>",
        "xl/_rels/workbook.xml.rels":
            "<Relationships><Relationship Id='1' Type='/worksheet' Target='a'/>"
            "<Relationship Id='2' Type='/sharedStrings' Target='b'/></Relationships>",
        "xl/a": f"<worksheet><sheetData>{rows}</sheetData></worksheet>",
        "xl/b": f"<sst><si><t>{text}</t></si></sst>"})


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
    "gexf nesting": (lambda: b"<gexf>" * 1_000_000, "more than 64 deep, the limit"),
    "json nesting": (lambda: b'{"a":' * 1_000_000, "more than 64 deep, the limit"),
    "counted nodes": (lambda: b"900000000 900000000 1\n1 2", "the limit is 10000000 more"),
    "zip": (lambda: claiming(600 << 20), "the limit for zip"),
    "zip that overstates": (lambda: claiming(500 << 20), "cut short or damaged"),
    "zip that understates": (lambda: claiming(8), "cut short or damaged"),
    "gzip in zip": (lambda: packed({"a.gz": gzip.compress(b"1 2\n" * (1 << 20)) * 500}),
                    "unpacks to more than"),
    "zip members": (lambda: packed(dict.fromkeys(map(str, range(10_001)), "")),
                    "more than 10000 files, the limit"),
    "sheet rows": (lambda: workbook("<row r='1048577'/>"), "more than 1048576 rows, the limit"),
    "sheet columns": (lambda: workbook("<row><c r='XFE1'/></row>"),
                      "more than 16384 columns, the limit"),
    "sheet of gaps": (lambda: workbook("<row><c r='XFD1'><v>1</v></c></row>" * 40_000),
                      "the limit for zip"),
    "sheet of one text": (
        lambda: workbook("<row><c t='s'><v>0</v></c></row>" * 1000, "x" * (1 << 20)),
        "the limit for zip"),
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
