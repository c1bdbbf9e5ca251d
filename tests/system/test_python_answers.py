"""unstack, estimate, the figures that compare cells, and the examples that use them."""

import sys

import numpy as np
import pandas
import pytest
import xarray
from matplotlib.figure import Figure
from scipy import stats

from harness import BINARY, ROOT
from package import package

TWO = {"name": "two", "segments": [{"name": "_$eager$", "share": 0.2, "p_factor": 4},
                                   {"name": "rest", "q_factor": 0.5}]}
TIME = {"end": 60, "points": 31}


@pytest.fixture(scope="module")
def data():
    return package.simulate("ring", M=100, p=[0.02, 0.01], q=0.1, r=0.02, replicas=300, time=TIME,
                            population=["equal", TWO], baseline={"population": "equal"},
                            causes=True, size_times=[20], keep=20)


def shift(curves):
    f = package.unstack(curves).f_mean if "cell" in curves.dims else curves.f_mean
    return f - f.sel(population="equal")


def test_unstack_gives_a_dimension_to_each_key_that_varies(data):
    grid = package.unstack(data)
    assert grid.f_mean.dims == ("p", "population", "t") and grid.p.values.tolist() == [0.01, 0.02]
    one = grid.sel(p=0.01, population="two", t=20)
    assert one.cell == 3 and one.q == 0.1 and one.f_mean == data.f_mean[3, 10]
    assert one.segments_f_mean.values.tolist() == data.segments_f_mean[3, :, 10].values.tolist()
    axes = Figure().add_subplot()
    lines = grid.f_mean.sel(p=0.01).plot.line(x="t", ax=axes)
    assert len(lines) == 2 and lines[0].get_xdata()[-1] == 60
    assert package.unstack(data.isel(cell=[2])).f_mean.dims == ("t",)
    with pytest.raises(ValueError, match="same parameters"):
        package.unstack(xarray.concat([data, data], "cell"))


def test_unstack_fills_what_ran_once_and_leaves_gaps_empty():
    keys = dict(M=20, p=0.01, q=0.1, replicas=40)
    grid = package.unstack(package.simulate("ring", **keys, grid=[
        {"eta": [0, 0.5], "distribution": ["uniform", "gamma"]}, {"eta": 1}]))
    assert grid.cell.values.tolist() == [[0, 0], [1, 2], [3, -1]]
    assert np.array_equal(np.isnan(grid.t_half), grid.cell < 0)
    found = package.estimate(grid, lambda curves: curves.f_mean.isel(t=50))
    assert np.array_equal(np.isnan(found["sem"]), grid.cell < 0)
    own_ends = package.simulate("ring", **keys, r=[0, 1])
    with pytest.raises(ValueError, match="times differ"):
        package.unstack(own_ends)
    assert package.unstack(own_ends[["t_half"]]).t_half.dims == ("r",)


def test_estimate_has_the_errors_of_the_program(data, tmp_path):
    data.to_netcdf(tmp_path / "saved.nc", engine="scipy")
    grid = package.unstack(data)
    joined = xarray.concat([data.isel(cell=[2, 3]), data.isel(cell=[0, 1])], "cell")
    for given in (data, grid, joined, xarray.load_dataset(tmp_path / "saved.nc")):
        found = package.estimate(given, shift)
        assert np.allclose(found.mean, grid.f_shift) and np.allclose(found.sem, grid.f_shift_sem)
        assert (found["degrees_of_freedom"] == 31).all()
    assert len(data[["f_mean", "batch_adopted", "batch_replicas"]].to_dataframe()) == 4 * 31


def test_estimate_leaves_out_each_batch():
    data = package.simulate("ring", M=50, p=0.01, q=[0.1, 0.2], replicas=64, keep=64, time=[20])
    found = package.estimate(data, lambda curves: float(curves.f_mean[1] / curves.f_mean[0]))
    f = data.kept_f.values[..., 0]
    without = np.array([np.divide(*f[::-1, np.arange(64) % 32 != batch].sum(axis=1))
                        for batch in range(32)])
    squares = ((without - found["mean"].item()) ** 2).sum()
    assert found["sem"] == pytest.approx(np.sqrt(31 / 32 * squares))


@pytest.mark.parametrize("name", ["format-1-finished", "format-1-half-done", "format-3-python"])
@pytest.mark.filterwarnings("ignore")
def test_files_of_earlier_releases_serve_too(name):
    data = package.open(ROOT / f"tests/fixtures/{name}.h5")
    found = package.estimate(data, lambda curves: curves.f_mean[:, -1])
    assert np.allclose(found["mean"], data.f_mean[:, -1], equal_nan=True)
    known = (found["degrees_of_freedom"] == 31) & (data.f_sem[:, -1] > 0)
    assert known.any() and (abs(found["sem"] / data.f_sem[:, -1] - 1)[known] < 0.5).all()
    assert np.isnan(found["sem"][data.replicas < 2]).all()
    assert package.unstack(data[["t_half"]]).t_half.count() >= data.t_half.count()


@pytest.mark.parametrize("keys", [
    {}, {"sampling": "stratified"}, {"network": {"type": "small-world", "shortcuts": 0}},
    {"replicas": 16, "precision": {"f_sem": 0.0065}}])
def test_the_intervals_of_estimate_cover_the_truth(keys):
    """A true 95% leaves these limits about once in 2,000 at each of 300 seeds."""
    rates = [0.01, 0.03]
    exact = [package.theory(p, 0.1, 0.05, time=[30]).f_one_sided.item() for p in rates]
    reach, unequal = [], 0
    for seed in range(300):
        data = package.simulate(**{"network": "ring-one-sided", "replicas": 200, **keys}, M=100,
                                p=rates, q=0.1, r=0.05, time=[30], seed=seed)
        found = package.estimate(data, lambda curves: np.divide(*curves.f_mean.values[:, 0]))
        reach.append(abs(found["mean"].item() - exact[0] / exact[1]) / found["sem"].item()
                     / stats.t.ppf(0.975, found["degrees_of_freedom"].item()))
        unequal += len(set(data.replicas.values)) > 1
    print(keys, np.mean(np.array(reach) < 1))
    assert 0.9 <= np.mean(np.array(reach) < 1) <= 0.99
    assert np.mean(np.array(reach) < 0.5) < 0.9
    assert (unequal > 200) == ("precision" in keys)


def test_estimate_does_not_pair_batches_that_hold_other_replicas():
    data = package.simulate(["ring", "small-world"], M=100, p=0.01, q=0.1, replicas=2048, time=[20])
    each = package.estimate(data, lambda curves: curves.f_mean[:, 0])["sem"].values
    with pytest.warns(UserWarning, match="cannot be paired"):
        contrast = package.estimate(data, lambda curves: curves.f_mean[1] - curves.f_mean[0])
        total = package.estimate(data, lambda curves: curves.f_mean.sum())
    assert contrast["sem"] == pytest.approx(np.hypot(*each))
    assert total["sem"] == pytest.approx(each.sum())


def test_estimate_says_what_it_cannot_do(data):
    for given, function, message in (
            (data[["f_mean"]], shift, "with its variables"),
            (data.assign(f_mean=2 * data.f_mean), shift, "no longer that of the replicas"),
            (data, lambda curves: curves, "a number or a DataArray")):
        with pytest.raises(ValueError, match=message):
            package.estimate(given, function)
    single = package.simulate("ring", M=10, p=0.1, q=0.1, replicas=1, time=[5])
    assert np.isnan(package.estimate(single, lambda curves: curves.f_mean.sum())["sem"])


def legend_of(figure):
    return [text.get_text().replace("\N{NO-BREAK SPACE}", " ").replace("\n", " ")
            for text in (figure.legends or [figure.axes[0].get_legend()])[0].get_texts()]


def test_cells_that_are_compared_share_a_panel(data):
    figures = package.plot(data)
    for name in ("curves", "sales", "shift", "causes", "spread"):
        assert len(figures[name].axes) == 2
        assert legend_of(figures[name])[:2] == ["population = equal", "population = two"]
    assert legend_of(figures["segments"])[:2] == [r"p = 0.01: _\$eager\$", "p = 0.01: rest"]
    drawn = {name: figure.axes[0] for name, figure in figures.items()}
    for name, values in (("sales", data.sales_mean[3, 1:]), ("shift", data.f_shift[3]),
                         ("segments", data.segments_f_mean[3, 1]),
                         ("causes", data.f_advertised_mean[3])):
        assert any(np.array_equal(line.get_ydata(), values) for line in drawn[name].lines), name
    for steps in drawn["sizes"].patches:
        assert steps.get_data().values @ np.diff(steps.get_data().edges) == pytest.approx(1)


def test_the_options_of_plot(data):
    equal = data.sel(cell=data.population == "equal")
    assert "one-sided limit" in legend_of(package.plot(equal, only="curves")["curves"])
    assert legend_of(package.plot(equal, only="curves", bounds=False)["curves"]) == ["ring"]
    by_p = package.plot(data, only="curves", hue="p")["curves"]
    assert legend_of(by_p) == ["p = 0.01", "p = 0.02"]
    points = {10: 0.1, 20: 0.3, 30: 0.6}
    for observed in (points, pandas.Series(points), (list(points), list(points.values()))):
        axes = Figure().add_subplot()
        figures = package.plot(data, only="curves", ax=axes, observed=observed)
        assert figures == {"curves": axes.figure}
        assert len(legend_of(axes.figure)) == 5
        assert axes.lines[-1].get_xydata().tolist() == [list(point) for point in points.items()]
    for options, message in (({"only": "sails"}, "expected one of verdicts"),
                             ({"only": "nodes-line"}, "needs `node_times`"),
                             ({"hue": "colour"}, "hue: expected one of"),
                             ({"ax": axes}, "expected `only` to name one"),
                             ({"observed": [1, 2, 3]}, "expected numbers by time"),
                             ({"observed": {1: 500}}, "expected adopted fractions"),
                             ({"observed": points, "only": "sizes"}, "one of the figures")):
        with pytest.raises(ValueError, match=message):
            package.plot(data, **options)


def test_the_command_draws_only_what_is_named(bassir):
    path = bassir.run("{replicas: 40, grid: {network: ring, M: 50, p: 0.01, q: 0.1, eta: [0, 1]}}")
    plot = BINARY.with_name("bassir-plot")
    said = bassir(path, "--only", "sales", "--only", "shift", "--format", "png", program=plot)
    assert said.stdout.split() == ["out-figures/sales.png", "out-figures/shift.png"]
    assert "needs `causes: true`" in bassir(path, "--only", "causes", program=plot, code=2).stderr


@pytest.mark.parametrize("name", ["campaign_value", "sensitivity", "innovators_as_hubs"])
def test_the_guide_shows_what_the_examples_print(bassir, name):
    said = bassir("-W", "error::UserWarning", ROOT / f"examples/{name}.py", program=sys.executable)
    assert said.stdout and said.stdout in (ROOT / "docs/guide/compare.md").read_text("utf-8")
