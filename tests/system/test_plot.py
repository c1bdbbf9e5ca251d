"""bassir-plot, from a result file to figures on the disk."""

import os
import shutil
import sys
import xml.etree.ElementTree as ElementTree

import matplotlib.image
import numpy as np
import pytest
import scipy.stats

from harness import BINARY, ROOT, biased_by_release_1_0, contents

sys.path.insert(0, str(ROOT / "src/python"))
from bassir._figures import charts, pages, result, verdict_map  # noqa: E402
from bassir._figures.grid import Grid  # noqa: E402

PLOT = BINARY.with_name("bassir-plot")
EXPERIMENT = """
replicas: 512
time: {end: 150, points: 16}
grid:
  network: [lattice-3d, comb]
  M: 2000
  p: 0.01
  q: 0.1
  r: [0, 0.1]
  eta: [0, 0.25, 0.5]
"""
ONE_CELL = "replicas: 32\ngrid: {network: ring, M: 50, p: 0.01, q: 0.1}"


@pytest.fixture(scope="module")
def path(module_bassir):
    return module_bassir.run(EXPERIMENT)


@pytest.fixture(scope="module")
def grid(path):
    loaded = result.load(path)
    return Grid(loaded, loaded.where())


def test_every_kind_of_figure_as_png_and_pdf(bassir, path):
    answer = bassir(path, "--max-panels", 1, program=PLOT)
    names = "verdicts curves distance-lower distance-upper half-life eta-shift eta-scaling".split()
    names.append("sales")
    assert answer.stdout.split() == [f"out-figures/{name}.{kind}" for name in names
                                     for kind in ("png", "pdf")]
    assert "Warning" not in answer.stderr
    for name in names:
        assert matplotlib.image.imread(bassir.folder / f"out-figures/{name}.png").std() > 0.05
        assert (bassir.folder / f"out-figures/{name}.pdf").read_bytes().startswith(b"%PDF")


def test_the_band_of_the_shift_has_the_freedom_of_the_batches(grid):
    loaded = grid.result
    cell = loaded.find(network="comb", r=0, eta=0.5)
    for name, freedom in ("f_sem", 511), ("f_shift_sem", 31):
        expected = scipy.stats.t.ppf(0.975, freedom) * loaded[name][cell]
        assert loaded.interval(name, cell) == pytest.approx(expected, rel=1e-4)


def test_each_line_is_the_cell_that_its_title_and_legend_name(path, grid):
    data = contents(path)
    sheet, = pages.sheets(charts.distance(grid, "upper"), 24)
    assert len(sheet.axes) == 6  # the lattice has 2197 nodes, and still shares the comb's panels
    axes = sheet.axes[1]
    assert axes.get_title().replace("\xa0", " ") == "η = 0, r = 0.1"
    cell, = np.flatnonzero((data["network"] == "comb") & (data["r"] == 0.1) & (data["eta"] == 0))
    line, = [line for line in axes.lines if line.get_color() == sheet.legend["comb"].get_color()]
    np.testing.assert_array_equal(line.get_ydata(), (data["f_upper"] - data["f_mean"])[cell])


def test_the_map_has_each_verdict_under_its_labels(path, grid):
    data = contents(path)
    assert {"holds", "violated"} <= set(data["verdict_lower"])
    axes = verdict_map.verdict_map(grid).axes[0]
    rows = [label.get_text().replace("\xa0", " ") for label in axes.get_yticklabels()]
    columns = [label.get_text() for label in axes.get_xticklabels()]
    tiles = axes.collections[0].get_array().reshape(len(rows), len(columns))
    cells = zip(data["network"], data["r"], data["eta"], data["verdict_lower"])
    for network, r, eta, verdict in cells:
        tile = tiles[rows.index(f"{network}, r = {r:g}"), columns.index(f"{eta:g}")]
        assert list(verdict_map.COLOURS)[int(tile)] == verdict


def is_drawn(curve, axes):
    return any(np.array_equal(line.get_ydata(), curve) for line in axes.lines)


def test_the_proven_bound_is_drawn_only_where_it_covers_the_whole_panel(bassir):
    loaded = result.load(bassir.run("""
replicas: 32
grid:
  - {network: [ring, {type: erdos-renyi, mean_degree: 0.5}], M: 50, p: 0.01, q: 0.1, r: 0}
  - {network: [ring, star], M: 50, p: 0.01, q: 0.1, r: 0.1}
"""))
    grid, rings = Grid(loaded, loaded.where()), loaded.where(network="ring")
    lower = loaded["f_lower"]
    for chart, less in (charts.curves(grid), 0), (charts.distance(grid, "lower"), lower):
        sheet, = pages.sheets(chart, 24)
        bounds = (loaded["f_lower_proven"] - less)[rings]
        assert list(map(is_drawn, bounds, sheet.axes)) == [False, True]


def test_the_proven_bound_of_a_panel_is_that_of_its_slowest_cell(bassir):
    loaded = result.load(bassir.run(ONE_CELL, "--set", "eta=[0, 1]"))
    sheet, = pages.sheets(charts.curves(Grid(loaded, loaded.where())), 24)
    assert [is_drawn(bound, sheet.axes[0]) for bound in loaded["f_lower_proven"]] == [False, True]


def test_cells_that_release_1_0_may_have_biased_are_warned_of_and_marked(bassir):
    def drawn(path, program=PLOT):
        said = bassir(path, "-o", ".", "--format", "svg", "--max-panels", 1, program=program).stderr
        return said, "MAY BE WRONG" in " ".join(
            ElementTree.parse(bassir.folder / "curves.svg").getroot().itertext())

    path = biased_by_release_1_0(bassir)
    said, is_marked = drawn(path)
    assert is_marked and bassir("check", path, code=None).stderr.split("warning: ")[1] in said
    sound = ROOT / "tests/fixtures/format-1-apart.h5"
    assert drawn(sound) == ("", False)
    said, is_marked = drawn(sound, program=shutil.copy(PLOT, bassir.folder))
    assert is_marked and "failed to tell which" in said


def test_titles_have_the_digits_that_tell_the_panels_apart(bassir):
    loaded = result.load(bassir.run(ONE_CELL, "--set", "p=[0.01, 0.0100001]"))
    panels = Grid(loaded, loaded.where()).panels("network")
    assert [panel.title for panel in panels] == ["p = 0.01", "p = 0.0100001"]


def test_a_large_grid_is_thinned_and_says_so(bassir):
    many = "r={linspace: {from: 0, to: 1, count: 300}}"
    loaded = result.load(bassir.run(ONE_CELL, "--set", many))
    sheets = list(pages.sheets(charts.curves(Grid(loaded, loaded.where())), 13))
    assert [len(sheet.axes) for sheet in sheets] == [12, 1]
    assert "13 of 300 panels" in sheets[0].caption


def test_labels_stay_text_whatever_the_user_s_folder_and_settings(bassir):
    names = [r"$\oops{$", "_hidden", "../../up", "<b>&", r"a\$b$"]
    networks = ", ".join(f"{{type: scale-free, m: {m}, name: '{name}'}}"
                         for m, name in enumerate(names, start=1))
    out = bassir.run(ONE_CELL.replace("ring", f"[{networks}]"))
    bassir.write("matplotlibrc", "text.usetex: True")
    bassir.write("h5py.py", "raise SystemExit('imported from the working folder')")
    bassir(out, "-o", "a/b", "--format", "svg", program=PLOT)
    assert {file.parent for file in bassir.folder.rglob("*.svg")} == {bassir.folder / "a/b"}
    figure = ElementTree.parse(bassir.folder / "a/b/curves.svg").getroot()
    assert set(names) <= set(figure.itertext())


def test_an_unfinished_file_is_drawn_and_marked(bassir):
    half_done = ROOT / "tests/fixtures/format-1-half-done.h5"
    assert "unfinished" in bassir(half_done, "-o", ".", "--format", "svg", program=PLOT).stderr
    assert "UNFINISHED" in (bassir.folder / "curves.svg").read_text()


@pytest.mark.parametrize("selection, message", [("r=0.3", "0.0, 0.1"), ("x=1", "expected a key")])
def test_a_selection_that_finds_nothing_is_explained(bassir, path, selection, message):
    assert message in bassir(path, "--select", selection, program=PLOT, code=2).stderr


def test_the_launcher_passes_over_a_python_without_the_packages(bassir):
    bassir.write("python3", "#!/bin/sh\nexit 1\n").chmod(0o755)
    search = f"{bassir.folder}:{os.path.dirname(sys.executable)}:{os.environ['PATH']}"
    assert "usage: bassir-plot" in bassir("--help", program=PLOT, env={"PATH": search}).stdout
    refused = bassir("--help", program=PLOT, env={"BASSIR_PYTHON": "./python3"}, code=1)
    assert "matplotlib, h5py and SciPy" in refused.stderr


def test_intervals_match_student_s_tables():
    table = {1: 12.706, 2: 4.303, 3: 3.182, 10: 2.228, 31: 2.040, 200: 1.972, 1000: 1.962}
    datasets = {"degrees_of_freedom": np.array(list(table)), "f_sem": np.ones(len(table))}
    cells = result.Result(datasets, [], 0.01, "")
    widths = [cells.interval("f_sem", cell) for cell in range(len(table))]
    assert widths == pytest.approx(list(table.values()), abs=5e-4)


def test_the_paper_s_script_in_its_quick_form(bassir):
    bassir("paper", "--set", "replicas=32", "--set", "M=216", "--threads", 1,
           program=ROOT / "scripts/reproduce-paper.sh", env={"BASSIR_BINARY": str(BINARY)})
    assert len(list(bassir.folder.glob("paper/figure-?.p[nd][gf]"))) == 16
    claims = (bassir.folder / "paper/claims.txt").read_text()
    assert "two_sided: at most 1.0160" in claims and "nonspatial: at most 1.3517" in claims
