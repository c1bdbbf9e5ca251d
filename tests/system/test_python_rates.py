"""Rates and initial adopters of single nodes, given in memory."""

import collections
import itertools
import random
import warnings

import networkx as nx
import numpy as np
import pandas
import pytest

from package import RATES, package

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

LINE = nx.path_graph(4)
TABLE = pandas.DataFrame({"id": [2, 0, 3, 1], "initial": [True, False, False, False]})


def adopters(graph, rates):
    data = package.simulate({"graph": graph, "rates": rates}, p=0, q=0, replicas=1, time=[1],
                            node_times=[1])
    return data.node.values[data.nodes_f_mean.values.ravel() == 1].tolist()


@pytest.mark.parametrize("name", ["node", "id", "Node ID", "name", "label", "vertex"])
def test_a_column_of_ids_names_the_nodes_as_in_a_file(tmp_path, name):
    table = TABLE.rename(columns={"id": name})
    table.to_csv(tmp_path / "rates.csv", index=False)
    assert adopters(LINE, tmp_path / "rates.csv") == ["2"]
    for same in (table, table.sort_values(name), table.set_axis([7] * 4), table.set_index(name),
                 table.astype({name: float}), table.astype({name: str}), table.to_dict()):
        assert adopters(LINE, same) == ["2"]


@pytest.mark.parametrize("table, message", [
    (TABLE.assign(id=[1, 2, 3, 4]), "the node '4' is not in"),
    (TABLE.assign(id=[11, 12, 13, 14]), "the node '11' is not in"),
    (TABLE.assign(id=[2, 2, 3, 1]), "the node 2 has the same label as another"),
    (TABLE.assign(id=[2, None, 3, 1]), "a node is nan"),
    (TABLE.rename(columns={"id": "pupil"}), "the index or the column 'pupil'"),
    (TABLE.assign(pupil=[1, 2, 3, 4]).drop(columns="id"), "the index or the column 'pupil'"),
    (TABLE.rename_axis("pupil"), "the index or the column 'id'"),
    (TABLE.assign(p=[1, -1, 1, 1]), "the rates of graph 1, the row '0': .*p"),
    ({"initial": {9: True}}, "the node '9' is not in"),
    ({"initial": {0: True}, "p": {0: 1}}, "no row for the node '1'"),
])
def test_rows_are_never_matched_by_position_instead(table, message):
    with pytest.raises(ValueError, match=message):
        adopters(LINE, table)


def test_a_column_that_only_describes_the_nodes_leaves_them_to_the_index():
    named = pandas.DataFrame({"name": ["Al", "Bo", "Cy", "Di"], "initial": [0, 1, 0, 0]})
    with pytest.warns(UserWarning, match="the column 'name' is not used"):
        assert adopters(LINE, named) == ["1"]
    with pytest.warns(UserWarning, match="the column 'label' is not used"):
        assert adopters(LINE, named[["initial"]].assign(label=[0, 0, 1, 1])) == ["1"]
    with pytest.warns(UserWarning, match="the column 'id' is not used"):
        assert adopters(nx.path_graph("abcd"), TABLE.set_axis(list("abcd"))) == ["a"]


@pytest.mark.parametrize("rates", [
    {"initial": {3: True, 1: 1}}, {"initial": {"1.0": True, 3.0: True, 0: None}},
    pandas.DataFrame({"node": [3, 1], "initial": True}),
    pandas.DataFrame({"initial": pandas.array([None, True, None, True], "boolean")}),
    pandas.DataFrame({"r": dict.fromkeys(LINE, 1), "initial": {1: 1, 3: 1}}),
    {"r": dict.fromkeys(LINE, 1), "initial": {1: True, 3: True}}])
def test_initial_may_name_only_some_nodes(rates):
    assert adopters(LINE, rates) == ["1", "3"]


def test_numpy_numbers_in_a_tuple_are_plain_numbers():
    point = collections.namedtuple("Point", "x")
    graph = nx.path_graph([(np.int64(0), (np.float32(0.1), np.str_("a"))), (1, 2),
                           point(np.int8(3))])
    rates = {"initial": {"(0, (0.1, 'a'))": 1, (np.int64(1), np.int32(2)): 1, (3,): 1}}
    assert sorted(adopters(graph, rates)) == ["(0, (0.1, 'a'))", "(1, 2)", "Point(x=3)"]


def test_a_label_means_the_same_in_a_graph_and_in_its_rates():
    warnings.filterwarnings("ignore", ".*looks like a missing value")
    chance = random.Random(1)
    pieces = [*"1 ,;|\t\n\r\"'\\#%&=*.é名\xa0\u2028\u200b\ufeff\x1a\x85\0", "&#10;", "&amp;", "//",
              "\r\n", ""]
    whole = ["a\nb", "a&#10;b", "a&#010;b", "node", "initial", "NA", "#", "1.0", "2e+3", "007"]
    for _ in range(300):
        labels = [letter.join("".join(chance.choices(pieces, k=2)) for _ in "<>")
                  for letter in "uvwxyz"] + chance.sample(whole, 5)
        chance.shuffle(labels)
        seeds = sorted(chance.sample(range(len(labels)), 4))
        rates = {"r": dict.fromkeys(labels, 1), "initial": {labels[i]: True for i in seeds}}
        graph = nx.DiGraph()  # in which a node's degree is its place in the list
        graph.add_edges_from(itertools.combinations(labels, 2))
        data = package.simulate({"graph": graph, "rates": rates}, p=0, q=0, replicas=1, time=[1],
                                node_times=[1])
        assert sorted(data.nodes_k.values[data.nodes_f_mean.values[..., 0] == 1]) == seeds, labels


@pytest.mark.parametrize("network, keys, index", [
    (LINE, {}, range(4)), (LINE, {}, range(9)), (nx.path_graph("abcd"), {}, ["b", "z"]),
    ("ring", {"M": 5}, range(5))])
def test_a_series_by_node_is_a_sweep_with_a_warning(network, keys, index):
    q = pandas.Series(np.arange(len(index)) / 10, index)
    with pytest.warns(UserWarning, match="^q: this Series is a sweep.*`rates`"):
        data = package.simulate(network, **{**RATES, "q": q, "r": 0, **keys})
    assert data.q.values.tolist() == q.tolist()


def test_another_series_is_a_sweep_in_silence():
    assert package.simulate(LINE, **{**RATES, "q": pandas.Series([0.1, 0.2])}).sizes["cell"] == 4


def test_the_mean_of_a_table_is_the_number_that_was_meant(bassir):
    networks = [{"graph": LINE, "rates": {"p": dict(enumerate(p))}}
                for p in ([0.01] * 4, [0.005, 0.015] * 2, [0.001, 0.002, 0.003, 0.034])]
    keys = {"q": 0.1 + 0.2, "replicas": 20, "time": [10, 20]}
    data = package.simulate(networks, **keys)
    assert (data.p == 0.01).all() and (data.q == 0.1 + 0.2).all()
    assert len(package.plot(data)["curves"].axes) == 1
    package.write_experiment(bassir.folder / "out.yaml", networks, **keys)
    assert package.open(bassir.run(data.experiment)).identical(data)
