"""Graphs in memory, against the files that their own libraries write, and against EoN."""

import json
import random

import igraph
import networkx as nx
import numpy as np
import pandas
import pytest
import scipy.io
import scipy.sparse

from package import RATES, RATES_AS_YAML, assert_bits_of, package

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def graph_of(kind, nodes):
    """With loops, repeats, weights and two isolated nodes."""
    chance = random.Random(1)
    graph = kind()
    graph.add_nodes_from(chance.sample(nodes, len(nodes)))
    for _ in range(4 * len(nodes)):
        graph.add_edge(*chance.choices(nodes[2:], k=2), weight=chance.choice([0.1, 1.234, 7.0]))
    return graph


def assert_as_in_file(bassir, graph, path, **options):
    data = package.simulate({"graph": graph, "name": "own", **options}, **RATES)
    network = json.dumps({"type": "file", "path": path, "name": "own", **options})
    assert_bits_of(data, bassir.run(RATES_AS_YAML.format(network), "--overwrite"))
    return data


LABELS = {"numbers": list(range(5, 30)), "tuples": [(i, "ab"[j]) for i in range(9) for j in (0, 1)],
          "words": ["Zoë", "a b", 'say "x"', "R&D", "c:\\", "*Edges", "#1", "%", "=1", "a\nb", "名"]}


@pytest.mark.parametrize("labels", LABELS)
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_networkx(bassir, kind, labels):
    graph = graph_of(kind, LABELS[labels])
    nx.write_graphml(graph, bassir.folder / "own.graphml")
    plain = assert_as_in_file(bassir, graph, "own.graphml")
    weighted = assert_as_in_file(bassir, graph, "own.graphml", weighted=True, repeats="sum")
    assert plain.M[0] == len(graph) and weighted["weighted"][0] and not plain["weighted"][0]
    assert (plain.f_mean != weighted.f_mean).any()


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("names", [None, "name", "label"])
def test_igraph(bassir, directed, names):
    edges = list(graph_of(nx.MultiDiGraph, list(range(20))).edges(data="weight"))
    graph = igraph.Graph(20, [edge[:2] for edge in edges], directed)
    graph.es["calls"] = [edge[2] for edge in edges]
    if names:
        graph.vs[names] = list("thequickbrownfxjmpsv")
    graph.write_graphml(str(bassir.folder / "own.graphml"))
    assert_as_in_file(bassir, graph, "own.graphml")
    assert_as_in_file(bassir, graph, "own.graphml", weighted=True, weight="calls", repeats="max")


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
@pytest.mark.parametrize("layout", [scipy.sparse.csr_matrix, scipy.sparse.coo_array,
                                    scipy.sparse.lil_matrix, scipy.sparse.dok_array])
def test_sparse_matrices(bassir, kind, layout):
    matrix = layout(nx.to_numpy_array(graph_of(kind, list(range(20)))))
    scipy.io.mmwrite(bassir.folder / "own.mtx", matrix, symmetry="general")
    for options in ({}, {"weighted": True}, {"directed": True, "reverse": True}):
        assert_as_in_file(bassir, matrix, "own.mtx", **options)


@pytest.mark.parametrize("container", [np.array, list, lambda rows: [list(row) for row in rows]])
def test_arrays_of_edges(bassir, container):
    rows = list(graph_of(nx.Graph, LABELS["numbers"]).edges(data="weight"))
    bassir.write("own.csv", "source,target,weight\n" + "".join("%d,%d,%r\n" % row for row in rows))
    for options in ({}, {"directed": True}):
        assert_as_in_file(bassir, container([row[:2] for row in rows]), "own.csv", **options)
    assert_as_in_file(bassir, container(rows), "own.csv", weighted=True)
    with pytest.warns(UserWarning, match="graph 1: the edges have values, which are not used"):
        package.simulate(container(rows), **RATES)


def test_a_dok_array_is_a_graph_and_no_dictionary_of_options():
    matrix = scipy.sparse.dok_array(nx.to_numpy_array(nx.path_graph(4)))
    assert package.simulate(matrix, **RATES).equals(package.simulate(nx.path_graph(4), **RATES))


@pytest.mark.parametrize("columns, options", [
    (["source", "target", "weight"], {}), (["To", "From", "weight"], {}), ([0, 1, 2], {}),
    (["weight", "user_a", "user_b"], {}), (["a", "b", "calls"], {"source": "b", "target": "a",
                                                                 "weight": "calls"})])
def test_data_frames_of_edges(bassir, columns, options):
    rows = [(*edge, i + 1) for i, edge in enumerate(graph_of(nx.DiGraph, LABELS["numbers"]).edges)]
    table = pandas.DataFrame([row[::-1] if columns[0] == "weight" else row for row in rows],
                             columns=columns).sample(frac=1, random_state=1)
    table.to_csv(bassir.folder / "own.csv", index=False, header=columns[0] != 0)
    assert_as_in_file(bassir, table, "own.csv", directed=True, weighted=True, **options)


def test_a_data_frame_of_two_unknown_columns_is_a_guess():
    edges = [("x", (0, 1)), ("y", (0, 1)), ("y", 2)]
    table = pandas.DataFrame(edges, columns=["a", "b"])
    with pytest.warns(UserWarning, match="guessed .* add 'source': 'a', 'target': 'b'"):
        guessed = package.simulate(table, **RATES)
    assert guessed.equals(package.simulate(edges, **RATES))
    assert guessed.equals(package.simulate({"graph": table, "source": "a", "target": "b"}, **RATES))


def test_a_list_mixes_all_kinds_and_its_experiment_can_be_written(bassir):
    rates = pandas.DataFrame({"p": [0.5, 0, 0], "initial": [False, True, False]}, list("abc"))
    networks = ["ring", nx.karate_club_graph(), [[0, 1], [1, 2], [2, 3]], bassir.write("x", "1 2"),
                {"graph": [("a", "b"), ("b", "c")], "rates": rates, "name": "line"}]
    keys = {**RATES, "M": 9, "directed": False}
    with pytest.warns(UserWarning, match="does not apply"):
        data = package.simulate(networks, **keys)
        package.write_experiment(bassir.folder / "out.yaml", networks, **keys)
    assert data.network.values[2::2].tolist() == ["graph 1", "graph 2", data.network[6], "line"]
    assert data.initial[-1] == 1 and data.p[-1] == pytest.approx(0.5 / 3)
    assert (bassir.folder / "out.yaml").read_text() == data.experiment
    assert package.open(bassir.run(data.experiment)).identical(data)


def test_a_graph_has_one_label_in_all_grids_and_the_same_bits_in_all_forms():
    star = nx.relabel_nodes(nx.star_graph(3), {0: 3, 3: 0})
    keys = {"p": 0.01, "q": 0.1, "replicas": 50, "grid": [{"r": 0}, {"r": 1}]}
    data = package.simulate(star, **keys)
    assert data.network.values.tolist() == ["graph 1"] * 2
    for other in (igraph.Graph.from_networkx(star), list(star.edges(data=True))):
        assert package.simulate(other, **keys).equals(data)
    stack = np.array([[(0, 1), (1, 2), (2, last)] for last in (0, 3, 1 << 40)])
    with pytest.warns(UserWarning, match="'graph 3' is the same network as 'graph 2'"):
        assert package.simulate(stack, **keys).M.values.tolist() == [3, 4] * 2


def test_single_nodes_keep_their_labels():
    line = nx.DiGraph([((0, 1), 'say "x"'), ('say "x"', 7)])
    data = package.simulate({"graph": line, "rates": {"initial": {(0, 1): 1, 'say "x"': 0, 7: 0}}},
                            p=0, q=1, r=1, replicas=10_000, time=[100], node_times=100).squeeze()
    for label, exact in {"(0, 1)": 1, 'say "x"': 1 / 2, "7": 1 / 4}.items():
        node = data.sel(node=label)
        assert abs(node.nodes_f_mean - exact) <= 4 * node.nodes_f_sem


@pytest.mark.parametrize("graph, options, message", [
    (nx.Graph([(1, "1")]), {}, "the nodes 1 and '1' have the same label"),
    (nx.Graph([((0, 1), "(0, 1)")]), {}, "the same label"),
    (nx.Graph([(1, "1.0")]), {}, "the node '1.0': the label '1.0' is used twice"),
    (igraph.Graph(2, vertex_attrs={"name": ["a", "a"]}), {}, "the same label"),
    (nx.Graph([(1, "")]), {}, "has no label"),
    (nx.empty_graph(1), {}, "expected at least 2"),
    (nx.Graph(), {}, "expected at least 2"),
    (nx.path_graph(3), {"weighted": True}, "no edge has a weight"),
    (nx.Graph([(1, 2, {"weight": -1})]), {"weighted": True}, r"the edge \(1, 2\): the weight"),
    (nx.Graph([(1, 2, {"weight": np.nan})]), {"weighted": True}, "the weight"),
    (nx.Graph([(1, 2, {"weight": "1 2"})]), {"weighted": True}, "expected a number"),
    (nx.MultiGraph([(1, 2, {"weight": 1}), (1, 2, {"weight": 2})]), {"weighted": True}, "repeats"),
    (nx.path_graph(3), {"weight": "calls"}, "`weighted`"),
    (nx.path_graph(3), {"weighted": "no"}, "True or False"),
    (nx.path_graph(3), {"wieghted": True}, "did you mean 'weighted'"),
    (nx.path_graph(3), {"rates": {"p": {0: 1, 1: 1}}}, "the rates of graph 1"),
    (nx.path_graph(3), {"rates": {"p": [1, 1, 1]}}, "expected a path, or columns"),
    (scipy.sparse.eye(3, 4), {}, "square"),
    (scipy.sparse.csr_matrix([[0, np.nan], [1, 0]]), {}, "0 or above"),
    (np.array([[0, 1], [np.nan, 2], [2, 3]]), {}, "a node is nan"),
    (np.ones((3, 3)) - np.eye(3), {}, "adjacency matrix"),
    (np.ones((2, 5)), {}, "a row for each edge"),
    ([(0, 1), (1, 2, 3)], {}, "a row for each edge"),
    ([("path", nx.path_graph(3))], {}, "To name a graph"),
    ([(pandas.NA, 1), (1, 2)], {}, "at each end of an edge"),
    (nx.path_graph(2), {"rates": pandas.DataFrame([[1, 2]] * 2, columns=[*"pp"])}, "two columns"),
    (pandas.Series([0, 1]), {}, "not a Series"),
    (pandas.DataFrame({"year": [1], "a": [0], "b": [1]}), {}, "which two of the columns"),
    (pandas.DataFrame({"a": [0], "weight": [1]}), {}, "which two of the columns"),
    (pandas.DataFrame({"a": [0], "b": [1]}), {"source": "b"}, "which two of the columns"),
    (pandas.DataFrame({"a": [0], "b": [1]}), {"source": "c"}, "`source` is 'c'"),
    (pandas.DataFrame({"a": [0, 1], "b": [1, None]}), {}, "a node is nan"),
    (nx.to_pandas_adjacency(nx.path_graph(3)), {}, "adjacency matrix"),
    (nx.to_pandas_adjacency(nx.path_graph("abcd")), {}, "adjacency matrix"),
    (nx.to_pandas_edgelist(nx.path_graph(3)), {"weighted": True, "weight": "cals"}, "'cals'"),
    (nx.karate_club_graph(), {"weighted": True, "weight": "cals"}, "`weight` is 'cals'"),
    (igraph.Graph.Ring(3), {"weighted": True, "weight": "cals", "repeats": "sum"}, "'cals'"),
    ([(0, 1, np.timedelta64(1, "ns"))], {"weighted": True}, "expected a number"),
])
def test_what_is_no_clear_graph_is_refused(graph, options, message):
    with pytest.raises(ValueError, match=f"^grid.network: .*{message}"):
        package.simulate({"graph": graph, **options}, **RATES)


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gml, nx.write_gexf,
                                   nx.write_edgelist])
def test_the_error_of_a_file_repeats_a_wrong_weight(tmp_path, write):
    write(nx.karate_club_graph(), tmp_path / "own")
    with pytest.raises(ValueError, match="'cals'"):
        package.simulate({"type": "file", "path": tmp_path / "own", "weighted": True,
                          "weight": "cals"}, **RATES)


def test_an_array_that_may_be_directed_gets_a_warning():
    with pytest.warns(UserWarning, match="graph 1: some edges are listed in both directions"):
        package.simulate([(0, 1), (1, 0), (1, 2)], **RATES)


def test_an_epidemic_agrees_with_eon():
    eon = pytest.importorskip("EoN")
    graph, times, runs = nx.karate_club_graph(), [0.5, 2, 5, 100], 10_000
    chance = np.random.default_rng(1)
    theirs = {"I": [], "R": []}
    for _ in range(runs):
        t, _, contagious, recovered = eon.fast_SIR(graph, 0.3, 0.5, initial_infecteds=[5],
                                                   rng=chance)
        last = np.searchsorted(t, times, side="right") - 1
        theirs["I"].append(contagious[last] / len(graph))
        theirs["R"].append(recovered[last] / len(graph))
    network = {"graph": graph, "rates": {"initial": {node: node == 5 for node in graph}}}
    ours = package.simulate(network, p=0, q=[0.3, 0.33], r=0.5, influence="count", time=times,
                            replicas=100_000)
    for state, values in theirs.items():
        error = np.sqrt(np.var(values, axis=0) / runs + ours[f"{state}_sem"].values ** 2)
        gap = abs(ours[f"{state}_mean"].values - np.mean(values, axis=0))
        # Chance passes this in under 1% of seeds, over 8 comparisons. The second q is wrong.
        assert (gap <= 3.3 * error).all(axis=1).tolist() == [True, False]


@pytest.mark.parametrize("dtype, step", [(np.uint8, 1), (np.int64, 10**9), (np.int32, -1),
                                         (float, 1)])
def test_an_array_is_the_file_that_write_experiment_makes_of_it(bassir, dtype, step):
    ends = np.random.default_rng(1).integers(0, 60, (100, 2)) * step
    weights = np.resize([1, 3, 0.1, 1e-5, 1e15, 0] if dtype is float else [1, 3, 0], 100)
    network = {"graph": np.column_stack([ends, weights]).astype(dtype), "directed": True,
               "weighted": True, "repeats": "sum"}
    package.write_experiment(bassir.folder / "own.yaml", network, **RATES)
    data = package.simulate(network, **RATES)
    theirs = package.open(bassir.run((bassir.folder / "own.yaml").read_text()))
    assert data.equals(theirs)
    assert all(data.attrs[name] == theirs.attrs[name]
               for name in ("input_checksums", "input_summaries"))


def test_a_graph_is_built_once_unless_it_changes(tmp_path):
    def held(edges):
        return package._graphs.held(package._graphs.listing_of(edges, {}, []), package._core.Call())

    edges = np.array([(0, 1), (1, 2), (2, 3), (3, 4)])
    before, first = held(edges), package.simulate(edges, **RATES)
    assert held(edges.copy()) is before and package.simulate(edges, **RATES).identical(first)
    assert package.simulate(edges, directed=True, **RATES).f_mean.sum() != first.f_mean.sum()
    edges[3] = (1, 4)
    assert held(edges) is not before
    assert package.simulate(edges, **RATES).f_mean.sum() != first.f_mean.sum()
    for p in (0.25, 0.5):
        (tmp_path / "p.csv").write_text("node,p\n" + "".join(f"{j},{p}\n" for j in range(5)))
        network = {"graph": edges, "rates": tmp_path / "p.csv"}
        assert package.simulate(network, q=0.1, replicas=2).p[0] == p


def test_a_stop_ends_the_building_of_a_graph():
    call = package._core.Call()
    call.stop()
    with pytest.raises(RuntimeError, match="(?i)stop"):
        call.hold(["a", "b"], np.array([[0, 1]], np.uint32), [], False)
