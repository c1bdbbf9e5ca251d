"""The best and the named initial adopters, through the program, its files and Python."""

import csv
import json
import re
import resource
import signal

import h5py
import networkx
import numpy as np
import pytest

from harness import ROOT, assert_same_bits, contents
from package import assert_bits_of, package, script

KEYS = {"replicas": 75, "time": [5, 10], "resample": {"network": False}}
GRID = {"network": ["lattice-2d", "scale-free", "complete"], "M": 36, "p": 0.01, "q": 0.2,
        "r": 0.1, "initial": 2, "seeding": ["degree", "best"]}
NAMED = {"initial": None, "seeding": None}
# The best seed is the one that a star of heavy links leaves from, and not the hub.
TOWN = ("source,target,weight\n" + "".join(f"hub,light {n},0.01\n" for n in range(6))
        + "".join(f'"=Ann, ""B""",heavy {n},1\n' for n in range(3)))
ANN = '=Ann, "B"'
FILE = {"type": "file", "path": "town.csv", "directed": True, "weighted": True}


def experiment(top=None, **grid):
    def given(keys):
        return {key: value for key, value in keys.items() if value is not None}

    return json.dumps({**given({**KEYS, **(top or {})}), "grid": given({**GRID, **grid})})


def in_town(bassir, top=None, **grid):
    bassir.write("town.csv", TOWN)
    return experiment(top, **{"network": FILE, "M": None, "influence": "count", **grid})


def short_of_memory(megabytes):
    return {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_DATA, (megabytes << 20,) * 2)}


@pytest.fixture(scope="module")
def path(module_bassir):
    return module_bassir.run(experiment(), "--threads", 1)


@pytest.mark.parametrize("deal", [[], ["--deal", "whole"]])
def test_the_same_bits_on_ranks_and_shards(bassir, path, deal):
    bassir.write("out.yaml", experiment())
    shards = [f"{index}.h5" for index in range(2)]
    for index, name in enumerate(shards):
        bassir("run", "out.yaml", "--shard", f"{index}/2", "-o", name, *deal, ranks=1 + index)
    bassir("merge", *shards, "-o", "merged.h5")
    assert_same_bits(bassir.folder / "merged.h5", path)


def test_the_nodes_depend_on_the_cell_alone(bassir, path):
    whole = contents(path)
    alone = contents(bassir.run(experiment({"replicas": 3, "time": [4, 20], "deadline": 10},
                                           network="scale-free", r=[0.1, 0], seeding="best")))
    for name in ("seeds/label", "seeds/guarantee", "deadline"):
        assert np.array_equal(alone[name][0], whole[name][3])
    is_best = whole["seeding"] == "best"
    assert (whole["seeds/guarantee"][is_best] > 0.63).all()
    assert np.isnan(whole["seeds/guarantee"][~is_best]).all()
    assert (whole["seeds/label"][~is_best] == "").all()
    assert (whole["deadline"] == 10 * is_best).all()
    with h5py.File(path) as file:
        assert file.attrs["format_version"] == 4


def test_naming_the_best_gives_their_curves(bassir, path):
    whole = contents(path)
    nodes = whole["seeds/label"][1].tolist()
    found = contents(bassir.run(experiment({"node_times": [0]}, network="lattice-2d",
                                           adopters={"nodes": nodes[::-1]}, **NAMED)))
    assert found["f_mean"][0].tolist() == whole["f_mean"][1].tolist()
    assert set(np.flatnonzero(found["nodes/f_mean"][0, :, 0])) == set(map(int, nodes))
    assert (found["seeding"][0], found["initial"][0]) == ("named", 2)


def test_labels_stay_text_in_the_reports(bassir):
    bassir.run(in_town(bassir, initial=1))
    assert ANN in bassir("check", "out.h5", "--brief").stdout
    assert ANN in bassir("check", "out.h5", "--full").stdout
    [row] = csv.DictReader(bassir("export", "out.h5", "--seeds").stdout.splitlines())
    assert (row["cell"], row["seed"], row["label"], row["deadline"]) == ("1", "0", "'" + ANN, "10")
    assert 0.95 < float(row["guarantee"]) <= 1
    by_degree, best = json.loads(bassir("check", "out.h5", "--json").stdout)["cells"]
    assert "seeds" not in by_degree
    assert best["seeds"] == {"labels": [ANN], "deadline": 10, "guarantee": float(row["guarantee"])}
    assert "already complete" in bassir("run", "out.yaml").stderr
    assert "best seeding:" in bassir("plan", "out.yaml").stdout


def test_named_sets_are_paired_and_known_by_their_nodes(bassir):
    sets = ["none", {"name": "Ann", "nodes": [ANN]}, {"nodes": ["hub"]}]
    text = in_town(bassir, {"baseline": {"adopters": "none"}, "replicas": 2000}, adopters=sets,
                   **NAMED)
    found = contents(bassir.run(text))
    assert found["adopters"].tolist() == ["none", "Ann", "nodes=[hub]"]
    assert found["f_shift"][1, -1] > 2 * found["f_shift"][2, -1] > 0
    assert found["f_shift_sem"][2, -1] < found["f_sem"][0, -1] / 2
    with h5py.File(bassir.folder / "out.h5") as file:
        bassir.write("again.yaml", file.attrs["experiment_resolved"])
    bassir("run", "again.yaml")
    assert_same_bits(bassir.folder / "again.h5", bassir.folder / "out.h5")
    # The same graph, in which two nodes have traded their labels.
    keys = {"network": {"type": "file", "path": "path.txt"}, "M": None, **NAMED}
    bassir.write("path.txt", "b c\nc d\n")
    bassir.run(experiment(adopters={"nodes": ["c"]}, **keys), name="path")
    bassir.write("path.txt", "c d\nd e\n")
    assert "would be dropped" in bassir("run", "path.yaml", code=2).stderr


def test_named_adopters_may_have_another_seeding_as_their_baseline():
    data = package.simulate("star", M=20, p=0.01, q=0.2, replicas=64, time=[5],
                            baseline={"seeding": "degree"},
                            grid=[{"initial": 1, "seeding": "degree"},
                                  {"adopters": {"nodes": [7]}}])
    assert data.baseline.values.tolist() == [0, 0] and data.f_shift[1, 0] < 0


@pytest.mark.parametrize("top, grid, message", [
    ({}, {"r_nl": 0.1}, "grid.seeding: .*nonlinear recovery"),
    ({}, {"campaign": {"q_factor": {3: 2}}}, "grid.seeding: .*a campaign on q and recovery"),
    ({"resample": None}, {}, "grid.seeding: .*drawn afresh"),
    ({"resample": False}, {"eta": 0.5}, "'complete', one draw"),
    ({"deadline": 0}, {}, "deadline: expected a time above 0"),
    ({}, {"seeding": "named"}, "follows from the key `adopters`"),
    ({}, {"adopters": {"nodes": [1]}}, "grid.initial: `adopters` settles"),
    ({}, {"adopters": {"nodes": [36]}, **NAMED}, "no node '36'; expected a number from 0 to 35"),
    ({}, {"adopters": {"nodes": [3, 3]}, **NAMED}, "'3' is repeated"),
    ({}, {"adopters": {"nodes": []}, **NAMED}, "at least one"),
    ({}, {"adopters": [0, 33], **NAMED}, "a map such as"),
    ({"resample": None}, {"adopters": {"nodes": [1]}, **NAMED}, "grid.adopters: .*drawn afresh"),
    ({}, {"network": FILE, "M": None, "adopters": {"nodes": ["heavy1"]}, **NAMED},
     "did you mean 'heavy 1'"),
])
def test_bad_input_is_refused_before_any_work(bassir, top, grid, message):
    bassir.write("town.csv", TOWN)
    said = bassir("run", bassir.write("bad.yaml", experiment(top, **grid)), code=2).stderr
    assert re.search("bad.yaml:1: ", said) and re.search(message, said)
    assert not (bassir.folder / "bad.h5").exists()


@pytest.mark.parametrize("top, grid, message", [
    ({"deadline": 5}, {"seeding": "degree"}, "changes nothing"),
    ({"deadline": 11}, {}, "after the last sample time")])
def test_an_idle_deadline_is_warned_of(top, grid, message):
    with pytest.warns(UserWarning, match=message):
        package.simulate(**json.loads(experiment(top, network="ring", M=9, **grid)))


WIDE = {"network": "lattice-2d", "M": 900, "p": 0, "q": 3, "initial": 2, "seeding": "best"}


def test_short_memory_weakens_the_guarantee_and_the_file_keeps_the_nodes(bassir):
    bassir.write("out.yaml", experiment(**WIDE))
    said = bassir("run", "out.yaml", "--threads", 1, **short_of_memory(48)).stderr
    assert "would not fit" in said
    weak = contents(bassir.folder / "out.h5")
    bassir("run", "out.yaml", "--set", "replicas=200")
    resumed = contents(bassir.folder / "out.h5")
    assert resumed["seeds/label"].tolist() == weak["seeds/label"].tolist()
    for index, limit in enumerate([{}, short_of_memory(48)]):
        bassir("run", "out.yaml", "--shard", f"{index}/2", "-o", f"{index}.h5", "--threads", 1,
               **limit)
    assert contents(bassir.folder / "0.h5")["seeds/guarantee"] > weak["seeds/guarantee"]
    assert "short of memory" in bassir("merge", "0.h5", "1.h5", "-o", "all.h5", code=2).stderr


def test_a_stop_keeps_the_searches_that_have_ended(bassir):
    text = experiment(network="ring", M=[20, 3e6], seeding="best")
    process = bassir.start("run", bassir.write("out.yaml", text), "--threads", 1)
    while "choosing adopters for cell 2 of 2" not in (line := process.stderr.readline()):
        assert line
    process.send_signal(signal.SIGTERM)
    assert process.wait(timeout=300) == 75
    guarantees = contents(bassir.folder / "out.h5")["seeds/guarantee"]
    assert guarantees[0] > 0.63 and np.isnan(guarantees[1])
    assert "unfinished" in bassir("export", "out.h5", "--seeds").stderr


def test_python_gives_the_same_and_names_nodes_as_its_graph_does(path):
    data = package.simulate(**json.loads(experiment()))
    assert_bits_of(data, path)
    assert data.seeds_label.values.tolist() == contents(path)["seeds/label"].tolist()
    assert package.open(path).seeds_guarantee.equals(data.seeds_guarantee)
    assert package.unstack(data).seeds_label.dims == ("network", "seeding", "seed")
    found = package.simulate(networkx.grid_2d_graph(3, 3), p=0, q=1, replicas=1, time=[1],
                             node_times=[0], adopters={"nodes": {(0, 1), (2, 2)}})
    assert found.node[found.nodes_f_mean[0, :, 0] == 1].values.tolist() == ["(0, 1)", "(2, 2)"]


def test_an_interrupt_stops_a_search_from_python(bassir):
    process = script(bassir, """
try:
    bassir.simulate("ring", M=3e6, p=0.01, q=0.1, initial=9, seeding="best", replicas=1, time=[9])
except KeyboardInterrupt:
    print("stopped")
""")
    assert "choosing adopters" in process.stderr.readline()
    process.send_signal(signal.SIGINT)
    assert process.communicate(timeout=300)[0] == "stopped\n"


def test_the_example_compares_the_seedings_in_one_panel(bassir):
    bassir("run", ROOT / "configs/seeding.yaml", "--set", "replicas=256")
    data = package.open(bassir.folder / "seeding.h5")
    _, random, degree, best = data.f_shift[4:, 30]
    assert best > 1.15 * max(random, degree)
    assert package.plot(data, only="nodes-degree")
    figure = package.plot(data, only="shift")["shift"]
    assert [axes.get_title("left") for axes in figure.axes] == ["power-law", "geometric"]
