"""Initial adopters from a table, and the results of single nodes, as a user meets them."""

import csv
import json
import re

import numpy as np
import pytest
import xarray

from harness import BINARY, ROOT, contents

LINE = "from,to,weight\nZoë,=b,2\n=b,\"c, d\",2\n"
EPIDEMIC = """
replicas: 20000
time: [100]
node_times: [0, 100]
grid:
  network: {type: file, path: line.csv, directed: true, weighted: true, rates: rates.csv}
  p: 0
  q: 1
  r: 1
  influence: count
"""


def rows_of(bassir, path):
    return list(csv.DictReader(bassir("export", path, "--nodes").stdout.splitlines()))


@pytest.mark.parametrize("yes, no", [("1", "0"), ("TRUE", "False"), ("1.0", "0.0")])
def test_named_adopters_spread_along_weights_that_count(bassir, yes, no):
    bassir.write("line.csv", LINE)
    bassir.write("rates.csv", f"node,initial\n=b,{no}\nZoë,{yes}\n\"c, d\",{no}\n")
    rows = rows_of(bassir, bassir.run(EPIDEMIC))
    assert {(row["initial"], row["seeding"]) for row in rows} == {("1", "table")}
    exact = {("Zoë", "0"): 1, ("Zoë", "100"): 1, ("'=b", "0"): 0, ("'=b", "100"): 2 / 3,
             ("c, d", "0"): 0, ("c, d", "100"): 4 / 9}
    assert len(rows) == len(exact)
    for row in rows:
        assert abs(float(row["f_mean"]) - exact[row["node"], row["t"]]) <= 4 * float(row["f_sem"])
        assert row["k"] == ("0" if row["node"] == "Zoë" else "2")


def test_other_adopters_or_another_common_weight_are_another_cell(bassir):
    table = "node,initial\n=b,0\nZoë,1\n\"c, d\",0\n"
    for line, rates, code in [(LINE, table, 0), (LINE.replace("2", "3"), table, 2),
                              (LINE, table.replace("b,0", "b,1"), 2), (LINE, table, 0)]:
        bassir.write("line.csv", line)
        bassir.write("rates.csv", rates)
        bassir.run(EPIDEMIC, code=code)


@pytest.mark.parametrize("value", ["2", "0.5", "NA", "maybe"])
def test_the_column_takes_only_yes_and_no(bassir, value):
    bassir.write("line.csv", LINE)
    bassir.write("rates.csv", f"node,initial\n=b,0\nZoë,{value}\n\"c, d\",1\n")
    error = bassir("plan", bassir.write("out.yaml", EPIDEMIC), code=2).stderr
    assert "rates.csv:3: initial: expected 1 for an initial adopter or else 0" in error


LATTICES = """
replicas: 64
time: {end: 2, points: 3}
node_times: [0, 2]
grid: {network: {type: lattice, dim: [1, 2], periodic: false}, M: [49, 2500], p: 0, q: 1,
       initial: 50%, seeding: degree}
"""


@pytest.mark.parametrize("engine", ["netcdf4", "h5netcdf"])
def test_a_lattice_s_nodes_go_row_by_row(bassir, engine):
    with xarray.open_dataset(bassir.run(LATTICES), engine=engine, group="nodes") as nodes:
        assert nodes.f_mean.dims == ("cell", "node", "node_time")
        assert nodes.f_mean[2, 49:].isnull().all() and nodes.f_mean[2, :49].notnull().all()
        graph = nodes.sel(graph=nodes.graph_index[3])
        assert (graph.x + 50 * graph.y == nodes.node).all()
        inner = (graph.x % 49 > 0) & (graph.y % 49 > 0)
        assert ((graph.k == 4) == inner).all()
        assert ((nodes.f_mean[3, :, 0] == 1) == (inner & (inner.cumsum() <= 1250))).all()


def test_the_figures_and_the_planned_size(bassir):
    path = bassir.run(LATTICES)
    drawn = bassir(path, "--format", "svg", program=BINARY.with_name("bassir-plot")).stdout
    for name, text in {"degree": "degree", "line": "dim=1", "map": "t\N{NO-BREAK SPACE}="}.items():
        assert f"nodes-{name}.svg" in drawn
        assert text in (bassir.folder / f"out-figures/nodes-{name}.svg").read_text()
    planned = re.search(r"file size: +([\d.]+) KiB", bassir("plan", "out.yaml").stdout)
    assert float(planned[1]) * 1024 == pytest.approx(path.stat().st_size, rel=0.2)


def test_export_says_what_a_file_without_nodes_lacks(bassir):
    path = bassir.run(LATTICES.replace("node_times", "#"))
    assert "node_times" in bassir("export", path, "--nodes", code=2).stderr


def test_check_says_why_no_bound_covers_a_cell_and_when_outbreaks_are_too_few(bassir):
    path = bassir.run("replicas: 128\ntime: [1000]\ngrid: {network: star, M: 600, p: [0, 0.01], "
                      "q: 1, r: 1, initial: [0, 1], influence: [fraction, count]}")
    cells = json.loads(bassir("check", path, "--json", code=None).stdout)["cells"]
    reasons = [[], ["influence by count"], ["initial adopters"],
               ["initial adopters", "influence by count"]]
    assert [cell["unproven"] for cell in cells] == 2 * reasons
    assert [sorted(cell["out_of_scope"], reverse=True) for cell in cells] == 2 * reasons
    assert [cell["cell"] for cell in cells if cell["few_outbreaks"]] == [2]
    for view in ("--brief", "--full"):
        text = " ".join(bassir("check", path, view, code=None).stdout.split())
        assert "The errors of cell 2 rest on few large outbreaks" in text


def test_precision_waits_for_the_rare_outbreak(bassir):
    found = contents(bassir.run("replicas: 16\nprecision: {f_sem: 0.001}\ntime: [1000]\n"
                                "grid: {network: star, M: 600, p: 0, q: 1, r: 1, initial: 1}"))
    exact = (1 + 599 / 600 * (1 / 2 + (1 + 598 / 2) / 600)) / 600
    assert abs(found["f_mean"] - exact) < 4 * found["f_sem"] < exact
    assert not found["few_outbreaks"]


def test_coupled_rates_have_their_own_curves_shifts_and_proven_bounds(bassir):
    found = contents(bassir.run(
        "replicas: 512\ntime: [40]\nheterogeneity: {rates: [p, q]}\ngrid: {network: complete, "
        "M: 2e4, p: 0.01, q: 0.1, r: 0.1, eta: [0, 0.5], coupling: [alike, opposed]}"))
    exact = np.array([0.571829, 0.553813, 0.571760])
    assert found["f_upper_matched"][:, 0] == pytest.approx(exact, abs=5e-7)
    assert all(abs(found["f_shift"][:, 0] - (exact - exact[0])) <= 4 * found["f_shift_sem"][:, 0])
    assert list(found["verdict_lower_proven"]) == ["holds"] * 3
    curves = bassir("theory", "--p", 0.01, "--q", 0.1, "--r", 0.1, "--eta", 0.5, "--rates", "p,q",
                    "--coupling", "alike", "--end", 40, "--points", 2).stdout
    last = list(csv.DictReader(curves.splitlines()))[-1]
    assert float(last["f_pair_matched"]) == pytest.approx(found["f_lower_proven"][1, 0], abs=1e-8)


def test_the_example_of_the_threshold(bassir):
    bassir("run", ROOT / "configs/threshold.yaml", "--set", "replicas=32")
    assert "outbreak" in bassir("threshold.h5", "--format", "svg",
                                program=BINARY.with_name("bassir-plot")).stdout
