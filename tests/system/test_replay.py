"""`replay` gives the replicas that a result counted, as a command and in Python."""

import io
import pickle

import h5py
import networkx
import numpy as np
import pandas
import pytest

from harness import BINARY, ROOT
from package import package

FIXTURES = ROOT / "tests/fixtures"
RATES = {"p": 0.02, "q": 0.3, "r": 0.1, "time": [10, 40], "replicas": 20, "keep": 20}


def from_command(bassir, path, cell, replica):
    text = bassir("replay", path, "--cell", cell, "--replica", replica).stdout
    return pandas.read_csv(io.StringIO(text), dtype={"node": str, "source": str})


def fractions(times, samples):
    return [(times <= time).sum() / len(times) for time in samples]


@pytest.mark.parametrize("name", ["format-1-finished.h5", "format-3-python.h5", "format-4-keys.h5"])
def test_it_gives_the_kept_replica_of_every_release(bassir, name):
    data = package.open(FIXTURES / name)
    with h5py.File(FIXTURES / name) as file:
        f, R = file["kept/f"][:, 0], file["kept/R"][:, 0]
    for cell in np.flatnonzero(data.network.values != "complete"):
        table = package.replay(data, cell, 0)
        assert fractions(table.t_adopted, data.t.values[cell]) == f[cell].tolist()
        assert fractions(table.t_recovered, data.t.values[cell]) == R[cell].tolist()
        printed = from_command(bassir, FIXTURES / name, cell, 0)
        assert printed.to_csv() == table.to_csv()


def test_replicas_add_up_to_each_nodes_chance_under_its_label():
    graph = networkx.relabel_nodes(networkx.karate_club_graph(), lambda n: f"member {n}")
    data = package.simulate(graph, node_times=10, initial=2, seeding="best", causes=True, **RATES)
    tables = [package.replay(data, 0, replica).set_index("node") for replica in range(20)]
    assert list(tables[0].index) == list(graph)
    chances = sum((table.t_adopted <= 10).astype(int) for table in tables) / 20
    assert chances.tolist() == data.nodes_f_mean.values[0, :, 0].tolist()
    advertised = sum((table.cause == "advertising").sum() for table in tables)
    assert advertised / (20 * 34) == pytest.approx(data.f_advertised_mean.values[0, -1], rel=1e-12)
    for table in tables:
        assert set(table.index[table.cause == "initial"]) == set(data.seeds_label.values[0])
        for node, row in table[table.cause == "word-of-mouth"].iterrows():
            source = table.loc[row.source]
            assert graph.has_edge(node, row.source) and source.t_adopted <= row.t_adopted
            assert not source.t_recovered < row.t_adopted


def test_a_selection_keeps_the_numbers_of_its_cells():
    data = package.simulate(["ring", "scale-free"], M=30, **RATES)
    assert package.replay(data.isel(cell=[1]), 1, 17).equals(package.replay(data, 1, 17))
    with pytest.raises(ValueError, match="cell"):
        package.replay(data.isel(cell=[1]), 0, 17)


@pytest.mark.parametrize("cell, replica, said", [
    (1, 0, "only counts"), (2, 0, "cell"), (-1, 0, "cell"), (0, 20, "not among"),
    (0, -1, "replica")])
def test_what_it_cannot_give_is_refused(bassir, cell, replica, said):
    path = bassir.run("replicas: 20\ngrid: {network: [ring, complete], M: 9, p: 0.1, q: 1}\n")
    done = bassir("replay", path, f"--cell={cell}", f"--replica={replica}", code=2)
    assert said in done.stderr and done.stdout == ""
    with pytest.raises(ValueError, match=said):
        package.replay(package.open(path), cell, replica)


def test_a_shard_gives_only_its_own_replicas(bassir):
    codes = [bassir("replay", FIXTURES / f"format-3-shard-{shard}.h5", "--cell=0", "--replica=16",
                    code=None).returncode for shard in (0, 1)]
    assert sorted(codes) == [0, 2]


def test_a_changed_network_is_refused_and_labels_stay_text(bassir):
    edges = bassir.write("edges.csv", 'source,target\n=1+1,"a,b"\n"a,b",c\n')
    path = bassir.run("replicas: 2\ngrid: {network: {type: file, path: edges.csv}, p: 0.1, q: 1}\n")
    assert set(from_command(bassir, path, 0, 1).node) == {"'=1+1", "a,b", "c"}
    edges.write_text(edges.read_text() + "c,d\n")
    assert "has changed" in bassir("replay", path, "--cell=0", "--replica=1", code=2).stderr
    with pytest.raises(ValueError, match="has changed"):
        package.replay(package.open(path), 0, 1)


def test_a_dataset_that_has_lost_its_graph_says_so():
    data = pickle.loads(pickle.dumps(package.simulate([(0, 1), (1, 2)], **RATES)))
    with pytest.raises(ValueError, match="graph"):
        package.replay(data, 0, 0)


def test_the_figure_shows_a_line_a_lattice_or_the_cascades():
    data = package.simulate(["ring", "lattice-2d", "scale-free"], M=36, **RATES)
    tables = [package.replay(data, cell, 3) for cell in range(3)]
    line, lattice, cascades = (
        package.plot(data.isel(cell=[cell]), replica=3, only="replica")["replica"].axes[0]
        for cell in range(3))
    won = tables[0][tables[0].cause == "word-of-mouth"]
    assert line.lines[0].get_xydata().tolist() == won[["node", "t_adopted"]].values.tolist()
    np.testing.assert_array_equal(lattice.images[0].get_array().filled(np.nan).ravel(),
                                  tables[1].t_adopted)
    forest = networkx.Graph(tables[2].dropna(subset="source")[["node", "source"]].values.tolist())
    forest.add_nodes_from(tables[2].dropna(subset="cause").node)
    sizes = np.array([len(tree) for tree in networkx.connected_components(forest)])
    assert cascades.lines[0].get_xydata().tolist() == [
        [size, (sizes >= size).sum()] for size in np.unique(sizes)]


def test_bassir_plot_draws_it_without_the_compiled_package(bassir):
    bassir(FIXTURES / "format-1-finished.h5", "--replica=5", "--only=replica", "--format=svg",
           "--select=network=own", "-o", "drawn", program=BINARY.with_name("bassir-plot"),
           env={"PYTHONPATH": ""})
    assert "replica 5" in (bassir.folder / "drawn/replica.svg").read_text()
