"""fit: against closed forms, and against sales that were simulated with known rates."""

import re
import signal
import sys

import numpy as np
import pandas
import pytest
from matplotlib.figure import Figure
from scipy import optimize, stats

from package import package, script

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

TRUTH = {"m": 5000, "p": 0.02, "q": 0.4}
ENDS = np.arange(1.0, 21)


def bass(m, p, q, ends=ENDS):
    """The sales of each period, by Bass's formula."""
    decay = np.exp(-(p + q) * np.append(0, ends))
    return m * np.diff((1 - decay) / (1 + q / p * decay))


def noisy(sales, seed, scatter=0.01):
    return abs(sales + scatter * sales.max() * np.random.default_rng(seed).normal(size=len(sales)))


SALES = noisy(bass(**TRUTH), 1)


@pytest.fixture(scope="module")
def classic():
    return package.fit(SALES)


def errors_from(fit, truth):
    """In halves of each interval."""
    value, low, high = (fit.params[column] for column in ("value", "low", "high"))
    return abs(value - pandas.Series(truth)[value.index]) / ((high - low) / 2)


def assert_same(one, other):
    pandas.testing.assert_frame_equal(one.params, other.params, rtol=1e-4)


def test_the_classic_fit_and_its_profile_agree_with_the_formula(classic):
    def least(names, **held):
        found = optimize.least_squares(
            lambda x: bass(**dict(zip(names, np.exp(x))), **held) - SALES,
            np.log([TRUTH[name] for name in names]), xtol=1e-14, ftol=1e-14)
        return np.exp(found.x), 2 * found.cost

    values, sse = least("mpq")
    assert classic.params.value.values == pytest.approx(values, rel=1e-6)
    assert classic.sse == pytest.approx(sse, rel=1e-8) and classic.params.determined.all()
    for name in "mpq":
        for end in classic.params.loc[name, ["low", "high"]]:
            rise = least("mpq".replace(name, ""), **{name: end})[1] / sse - 1
            assert 17 * rise == pytest.approx(stats.f.ppf(0.95, 1, 17), rel=0.01)


@pytest.mark.parametrize("network", ["nonspatial", "one-sided", "two-sided"])
def test_an_exact_curve_gives_its_rates_back(network):
    curves = package.theory(0.02, 0.5, 0.1, time=np.append(0, ENDS))
    f = curves["f_" + network.replace("-", "_")].values
    fit = package.fit(700 * np.diff(f), network, free=("p", "q", "r"), m=700)
    assert fit.params.value.values == pytest.approx([0.02, 0.5, 0.1], rel=1e-4)


@pytest.mark.parametrize("network", ["lattice-2d", {"type": "scale-free", "m": 2}])
def test_it_recovers_the_rates_of_another_seed_from_starts_that_are_ten_times_off(network):
    truth, keys = {"m": 1e4, "p": 0.01, "q": 0.6}, {"M": 400, "r": 0.1}
    f = package.simulate(network, p=0.01, q=0.6, time=np.append(0, ENDS), replicas=20000, seed=7,
                         **keys).f_mean[0].values
    sales = noisy(1e4 * np.diff(f), 2)
    fit = package.fit(sales, network, p=0.1, q=0.06, **keys)
    # Two halves of an interval are over four standard errors, for six comparisons.
    assert fit.params.determined.all() and (errors_from(fit, truth) < 2).all()
    assert errors_from(fit, {**truth, "q": 0.72})["q"] > 2 and fit.noise < 0.3


def test_the_same_call_gives_the_same_answer_on_any_threads():
    with pytest.warns(UserWarning, match="for all that 256 replicas can tell"):
        one, other = (package.fit(SALES, "scale-free", M=300, replicas=256, threads=threads)
                      for threads in (1, 3))
    assert one.params.equals(other.params) and one.sse == other.sse and one.replicas == 256


def test_the_intervals_cover():
    sales, later = bass(**TRUTH, ends=ENDS[:14]), bass(**TRUTH, ends=ENDS[:16])[-1]
    covered = []
    for seed in range(200):
        fit = package.fit(noisy(sales, seed, 0.03))
        ahead = fit.predict([15, 16]).sel(time=16)
        covered.append([*((fit.params.low < list(TRUTH.values()))
                          & (fit.params.high > list(TRUTH.values()))),
                        ahead.sales_low < later < ahead.sales_high])
    rates = np.mean(covered, axis=0)
    print("coverage of m, p, q and a forecast:", rates)
    assert (0.9 <= rates).all() and (rates <= 0.99).all()


def test_a_series_that_ends_before_its_peak_leaves_the_market_open():
    with pytest.warns(UserWarning) as said:
        fit = package.fit(noisy(bass(5000, 0.001, 0.3, ENDS[:8]), 1, 0.03))
    assert not fit.params.determined["m"] and fit.params.high["m"] == np.inf
    assert fit.params.determined["q"] and "*" in repr(fit)
    texts = " ".join(str(one.message) for one in said)
    assert "do not determine m" in texts and "passed their peak" in texts and "never falls" in texts


def test_a_campaign_and_a_population_hold_meanwhile():
    keys = {"campaign": {"p_factor": {0: 1, 4: 5, 7: 1}},
            "population": {"segments": [{"name": "eager", "share": 0.3, "q_factor": 2},
                                        {"name": "rest"}]}}
    f = package.simulate("complete", M=20000, p=0.01, q=0.3, replicas=64, time=np.append(0, ENDS),
                         **keys).f_mean[0].values
    sales, truth = noisy(1000 * np.diff(f), 3), {"m": 1000, "p": 0.01, "q": 0.3}
    fit = package.fit(sales, **keys)
    assert (errors_from(fit, truth) < 2).all()
    assert errors_from(package.fit(sales, campaign=keys["campaign"]), truth)["q"] > 2
    assert package.fit(sales, population=keys["population"]).sse > 10 * fit.sse


@pytest.mark.parametrize("index, unit", [
    (pandas.period_range("2020Q3", periods=20, freq="Q"), "quarter"),
    (pandas.period_range("2020-01", periods=20, freq="2M"), "2 months"),
    (pandas.date_range("2019-11-01", periods=20, freq="MS"), "month"),
    (pandas.date_range("2019-11-01", periods=20, freq=pandas.offsets.MonthEnd()), "month"),
    (pandas.date_range("2019-11-01", periods=20, freq="BMS"), "month"),
    (pandas.date_range("2000", periods=20, freq=pandas.offsets.YearBegin()), "year"),
    (pandas.date_range("2021-03-01", periods=20, freq="14D"), "2 weeks"),
    (pandas.date_range("2021-03-20", periods=20, tz="Europe/Paris"), "day"),
    (pandas.bdate_range("2021-03-03", periods=20), "business day"),
    (pandas.to_timedelta(6 * np.arange(20), "h"), "6 hours"),
    (pandas.Index(range(1990, 2010)), "period"),
])
def test_an_index_counts_in_its_own_steps(classic, index, unit):
    fit = package.fit(pandas.Series(SALES, index))
    assert_same(fit, classic)
    assert fit.unit == unit and f"per {unit}" in repr(fit)


def test_missing_periods_are_left_out(classic):
    months = pandas.Series(SALES, pandas.period_range("2020-01", periods=20, freq="M"))
    with_gaps = package.fit(np.where(np.isin(ENDS, [4, 9]), np.nan, SALES))
    assert_same(package.fit(months.drop(months.index[[3, 8]])[::-1]), with_gaps)
    assert_same(package.fit(np.ma.array(SALES, mask=np.isin(ENDS, [4, 9]))), with_gaps)
    residuals = np.delete(bass(*with_gaps.params.value) - SALES, [3, 8])
    assert with_gaps.sse == pytest.approx(residuals @ residuals) and with_gaps.sse < classic.sse


def test_totals_and_uneven_periods_give_the_same_rates(classic):
    assert_same(package.fit(list(SALES.cumsum()), cumulative=True), classic)
    ends = np.array([0.5, 2, 3, 5, 5.5, 7, 10, 12, 20])
    totals = bass(**TRUTH, ends=ends).cumsum()
    totals[4] = np.nan
    fit = package.fit(totals, time=ends, cumulative=True)
    assert fit.params.value.values == pytest.approx(list(TRUTH.values()), rel=1e-5)


def test_a_prediction_follows_the_formula_and_takes_dates(classic):
    ahead = classic.predict([22, 24, 30])
    sales = bass(*classic.params.value, ends=np.array([20, 22, 24, 30]))
    assert ahead.sales.values == pytest.approx(sales[1:], rel=1e-5)
    assert ahead.adopters.values == pytest.approx(sales.cumsum()[1:], rel=1e-6)
    for name in ("sales", "adopters"):
        assert (ahead[f"{name}_low"] < ahead[name]).all()
        assert (ahead[name] < ahead[f"{name}_high"]).all()
    # In the end all of the market has adopted.
    end = classic.predict([500])
    assert [end.adopters_low.item(), end.adopters_high.item()] == pytest.approx(
        classic.params.loc["m", ["low", "high"]].tolist(), rel=1e-4)
    dated = package.fit(pandas.Series(SALES, pandas.period_range("2020-01", periods=20, freq="M")))
    assert dated.predict(["2021-10", "2021-12"]).sales.values == pytest.approx(sales[1:3], rel=1e-4)
    with pytest.raises(ValueError, match="no dates"):
        classic.predict(["2021-10"])


def test_several_networks_print_as_one_table_and_share_a_figure(classic):
    with pytest.warns(UserWarning, match="two-sided: the sales do not determine [pq]"):
        fits = package.fit(SALES, ["nonspatial", "two-sided"])
    assert isinstance(fits, list) and fits[0].params.equals(classic.params)
    assert fits[1].params.value["q"] > fits[0].params.value["q"]
    assert [line.split()[0] for line in repr(fits).splitlines()] == [
        "m", "nonspatial", "two-sided", "Rates"]
    axes = Figure().add_subplot()
    fits.plot(range(1, 31), axes)
    data, first, _ = axes.lines
    assert list(data.get_ydata()) == list(SALES) and len(axes.collections) == 2
    assert first.get_ydata() == pytest.approx(classic.predict(range(1, 31)).sales.values)
    assert len(classic.plot().axes[0].lines) == 2


@pytest.mark.parametrize("sales, keys, message", [
    ([1, 3, 2], {}, "at least 4 periods"),
    ([1, 3, np.nan, np.nan, 2], {}, "at least 4 periods"),
    ([1, 3, -2, 4, 1], {}, "not -2 at position 2"),
    ([1, 3, 5, 4, 9], {"cumulative": True}, "5 is followed by 4"),
    ([0] * 5, {}, "above 0"),
    (["1", "many"], {}, "expected numbers"),
    (pandas.DataFrame({"a": SALES, "b": SALES}), {}, "one column"),
    (pandas.Series(SALES, [0] * 20), {}, "repeated"),
    (SALES, {"time": range(20)}, "after the launch"),
    (SALES, {"time": ENDS[::-1]}, "increasing"),
    (SALES, {"free": ("m", "eta")}, "free: expected"),
    (SALES, {"free": ("p", "q")}, "size of the market"),
    (SALES, {"free": ("m", "p")}, "q"),
    (SALES, {"r": [0, 0.1]}, "one number"),
    (SALES, {"r": 0.1, "spell": "fixed"}, "spell: nonspatial has no exact curve"),
    (SALES, {"keep": 3}, "no use in a fit"),
    (SALES, {"network": "ring", "M": [100, 200]}, "one value for each key"),
    (SALES, {"network": "ring", "M": 100, "replicas": 16}, "at least 128"),
    (SALES, {"network": ["nonspatial", "rign"], "M": 100}, "ring"),
])
def test_bad_input_is_refused(sales, keys, message):
    with pytest.raises(ValueError, match=message):
        package.fit(sales, **keys)


def test_a_fit_that_does_not_converge_does_not_pass(monkeypatch):
    package.fit(SALES)
    monkeypatch.setattr(sys.modules["bassir._fitting.problem"], "MOST_EVALUATIONS", 1)
    with pytest.raises(RuntimeError, match="did not converge"):
        package.fit(SALES)


def test_a_long_fit_shows_its_progress_and_an_interrupt_stops_it(bassir):
    process = script(bassir, f"""
try:
    bassir.fit({SALES.tolist()}, "lattice-2d", M=1e6)
except KeyboardInterrupt:
    print(bassir.fit({SALES.tolist()}).params.determined.all())
""")
    assert re.match(r"bassir: after \d+ s: lattice-2d: ", process.stderr.readline())
    process.send_signal(signal.SIGINT)
    assert process.communicate(timeout=300)[0] == "True\n"
