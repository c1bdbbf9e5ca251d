"""`plan` against what a run then takes."""

import os

import pytest

from watching import SANITIZED, one_cell, planned, replicas_in, used

GRID = """
replicas: 100
time: {end: 50, points: 6}
grid: {network: [ring, {type: file, path: edges.txt}], M: 20, p: 0.01, q: 0.1, r: [0, 0.1]}
"""
USUAL = "p: 0.01, q: 0.1, r: 0.1"
GAMMA = "heterogeneity: {distribution: gamma}\n"
DENSE = "network: {type: erdos-renyi, mean_degree: 50}"
ENGINES = {
    "sweeps": f"replicas: 16\ngrid: {{network: lattice-2d, M: 5e5, {USUAL}}}",
    "sweeps, redrawn": f"replicas: 32\ngrid: {{{DENSE}, M: 5e4, {USUAL}, eta: 0.5}}",
    "sweeps, shared": "replicas: 16\ngrid: {network: lattice-2d, M: 3e5, p: 0.01, q: 0.1,"
                      " r: [0, 0.1], eta: [0, 0.5]}",
    "shortlist, shared": "replicas: 16\nresample: false\n"
                         f"grid: {{{DENSE}, M: 1e5, p: 0.01, q: 0.1, r: [0.1, 0.2]}}",
    "rounds": f"replicas: 16\ngrid: {{network: lattice-2d, M: 2e5, {USUAL}, r_nl: 0.04}}",
    "shortlist, r = 0": f"replicas: 16\ngrid: {{{DENSE}, M: 5e4, p: 0.01, q: 0.1}}",
    "events, all links firing": "replicas: 1\ntime: {end: 1000}\n"
                                f"grid: {{{DENSE}, M: 1e5, p: 1e-3, q: 10, r: 1e-3, r_nl: 1e-3}}",
    "single nodes": "replicas: 160\nnode_times: [10, 20, 40]\nsampling: stratified\n"
                    f"grid: {{network: lattice-2d, M: 5e5, {USUAL}, initial: 1%}}",
    "periods": f"replicas: 16\ngrid: {{network: lattice-2d, M: 4e5, {USUAL}, spell: fixed,"
               " campaign: {q_factor: {10: 3, 15: 1}}}",
    "fine events": "replicas: 1\ntime: [1e8]\n"
                   "grid: {network: lattice-2d, M: 5e5, p: 1e-9, q: 2, r: 0.3, r_nl: 3}",
    "chain": f"replicas: 16\ntime: [1]\ngrid: {{network: complete, M: 2e6, {USUAL}, eta: 0.5}}",
    "thresholds": f"replicas: 1\n{GAMMA}"
                  f"grid: {{network: complete, M: 6e5, {USUAL}, r_nl: 0.1, eta: 0.5}}",
    "direct": f"replicas: 1\ntime: [1e8]\n{GAMMA}"
              "grid: {network: complete, M: 1e6, p: 1e-9, q: 1, r: 2, eta: 0.5}",
}


def test_plan_lists_the_cells_and_writes_nothing(bassir):
    bassir.write("edges.txt", "1 2\n2 3\n")
    rows, totals = planned(bassir, GRID)
    assert [row.split()[0] for row in rows[:2]] == ["ring", "ring"] and len(rows) == 4
    assert totals["replicas"] == "400"
    assert sorted(os.listdir(bassir.folder)) == ["edges.txt", "out.yaml"]
    size = float(totals["file size"].split(" KiB")[0]) * 1024
    assert 0.5 < size / bassir.run(GRID).stat().st_size < 2
    bassir("plan", "out.yaml", "--set", "replicas=many", code=2)


def test_plan_foresees_where_precision_stops(bassir):
    experiment = one_cell(16, M=200) + "precision: {f_sem: 0.001, max_replicas: 1e7}"
    foreseen = int(planned(bassir, experiment)[1]["replicas"].split(",")[0])
    assert 0.5 < foreseen / replicas_in(bassir.run(experiment)) < 2


def test_plan_needs_no_room_for_a_huge_cell(bassir):
    assert "GiB" in planned(bassir, one_cell(16, M="1e9"))[1]["memory per rank"]


@pytest.mark.skipif(SANITIZED, reason="sanitizers add memory of their own")
@pytest.mark.parametrize("engine", ENGINES)
def test_the_peak_memory_is_what_was_planned(bassir, engine):
    memory = planned(bassir, ENGINES[engine], "--threads", 1)[1]["memory per rank"]
    # The peak comes with a checkpoint, while the simulator still has its memory.
    peak = used(bassir, "--checkpoint-every", 0.01)[1]
    assert peak == pytest.approx(float(memory.split(" MiB")[0]), rel=0.15)


@pytest.mark.parametrize("experiment", [
    one_cell(30_000),
    ENGINES["events, all links firing"].replace("replicas: 1", "replicas: 2").replace("1e5", "3e4"),
    ENGINES["thresholds"].replace("replicas: 1", "replicas: 100").replace("6e5", "2e4"),
    "replicas: 256\nresample: false\ngrid: {network: {type: erdos-renyi, mean_degree: 200},"
    " M: 5000, p: 0.01, q: 0.1, r: {linspace: {from: 0.1, to: 1, count: 40}}}",
    "replicas: 3e5\ntime: {end: 50, points: 51}\ngrid: {network: lattice-2d, M: 4e6, p: 0, q: 0.5,"
    " r: 1, initial: 3, influence: count}",
], ids=["sweeps", "events", "thresholds", "shared", "outbreaks"])
def test_the_forecast_is_of_the_size_of_the_work(bassir, experiment):
    """Both are processor time in one test, so neither the host's speed nor its load enters."""
    hours = float(planned(bassir, experiment)[1]["core-hours"].split()[0])
    assert 1 / 4 < 3600 * hours / used(bassir)[0] < 4


def test_a_sample_stands_for_a_large_grid(bassir):
    grid = ("replicas: 64\ntime: [10]\ngrid: {{network: ring, M: [100, 10000], r: 0.1,"
            " p: {{linspace: {{from: 0.01, to: 0.1, count: {}}}}},"
            " q: {{linspace: {{from: 0.1, to: 1, count: 100}}}}}}")
    _, small = planned(bassir, grid.format(10))
    rows, large = planned(bassir, grid.format(500))
    assert (large["cells"], large["replicas"]) == ("100000", "6400000")
    assert len(rows) == int(large["sample"].split()[0]) < 10_000 and "sample" not in small
    hours = [float(totals["core-hours"].split()[0]) for totals in (small, large)]
    assert 50 / 4 < hours[1] / hours[0] < 50 * 4
