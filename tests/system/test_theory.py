"""`bassir theory` as a user calls it. The curves themselves are tested in tests/theory."""

import io

import numpy as np
import pytest

PAPER = ("--p", 0.01, "--q", 0.1, "--r", 0.1)


def curves(bassir, *options):
    return np.genfromtxt(io.StringIO(bassir("theory", *options).stdout), delimiter=",", names=True)


def test_each_column_holds_its_own_curve(bassir):
    table = curves(bassir, *PAPER, "--eta", 0.5, "--end", 40, "--points", 5)
    assert list(table["t"]) == [0, 10, 20, 30, 40]
    expected = {"f_external": 1 - np.exp(-0.4), "f_one_sided": 0.4721020013,
                "f_one_sided_closed_form": 0.4721020013, "t_half_one_sided": 43.42877974,
                "t_half_two_sided": 42.75023521, "t_half_nonspatial": 33.32304296,
                "t_half_bass": 22.59006045}
    for name, value in expected.items():
        assert table[name][-1] == pytest.approx(value, abs=1e-8), name
    assert table["f_one_sided_matched"][-1] == pytest.approx(0.4721 - 0.006, abs=5e-4)
    for curve in [name[2:] for name in table.dtype.names if name.startswith("f_")]:
        assert np.allclose(table[f"I_{curve}"] + table[f"R_{curve}"], table[f"f_{curve}"])
        assert np.allclose(table[f"S_{curve}"] + table[f"f_{curve}"], 1)


def test_the_pair_s_columns_follow_those_of_release_1_0(bassir):
    table = curves(bassir, *PAPER, "--eta", 0.5, "--end", 40, "--points", 5)
    assert table.dtype.names[45:48] == ("t_half_nonspatial_matched", "f_pair", "f_pair_matched")
    theta = (0.1 + 0.1 * (0.2 * np.exp(-0.4) - 0.01 * np.exp(-8)) / 0.19) / 0.2
    assert table["f_pair"][-1] == pytest.approx(1 - np.exp(-0.4) * theta, abs=1e-8)
    assert table["f_pair_matched"][-1] < table["f_pair"][-1] < table["f_one_sided_matched"][-1]


def test_nonlinear_recovery_has_a_column_of_its_own(bassir):
    table = curves(bassir, "--p", 0.01, "--q", 0.1, "--r", 0.001, "--r-nl", 0.04, "--end", 400)
    assert 0 < max(table["f_nonspatial"] - table["f_nonspatial_nl"]) < 0.001
    assert table["R_nonspatial_nl"][-1] > table["R_nonspatial"][-1] + 0.5


def test_the_distribution_and_rates_shape_the_matched_curves(bassir):
    options = ("--p", 1, "--q", 0, "--r", 1, "--eta", 3, "--distribution", "gamma", "--rates")
    table = curves(bassir, *options, "p")
    assert np.allclose(table["S_one_sided_matched"], (1 + 3 * table["t"]) ** (-1 / 3))
    assert np.allclose(curves(bassir, *options, "q,r")["S_one_sided_matched"], np.exp(-table["t"]))


@pytest.mark.parametrize("p, q, r", [(1e-6, 1, 0), (1e-6, 1, 1e3), (1e-6, 1, 1), (1, 0, 1)])
def test_extreme_rates_run_until_nearly_all_have_adopted(bassir, p, q, r):
    table = curves(bassir, "--p", p, "--q", q, "--r", r, "--eta", 1)
    assert len(table) == 201
    assert all(np.isfinite(table[name]).all() for name in table.dtype.names)
    assert table["f_one_sided"][-1] == pytest.approx(0.99, abs=0.005)
    for fraction in "fSIR":
        assert np.allclose(table[f"{fraction}_one_sided"],
                           table[f"{fraction}_one_sided_closed_form"], rtol=0, atol=1e-9)


@pytest.mark.parametrize("option, value", [
    ("--p", -1), ("--q", "nan"), ("--r", "inf"), ("--r-nl", -1), ("--eta", 1.5), ("--end", 0),
    ("--points", 1), ("--distribution", "normal"), ("--rates", "p,s")])
def test_a_bad_value_is_refused_by_name(bassir, option, value):
    options = {"--p": 0.01, "--q": 0.1, "--r": 0, option: value}
    done = bassir("theory", *[f"{name}={given}" for name, given in options.items()], code=2)
    assert option in done.stderr and done.stdout == ""


def test_a_tiny_rate_counts_as_zero(bassir):
    tiny, zero = (bassir("theory", "--p", 1, "--q", x, "--r", x).stdout for x in (1e-16, 0))
    assert tiny == zero


def test_without_external_adoption_the_end_must_be_given(bassir):
    assert "--end" in bassir("theory", "--p", 0, "--q", 1, "--r", 0, code=2).stderr
    assert not curves(bassir, "--p", 0, "--q", 1, "--r", 0, "--end", 5)["f_nonspatial"].any()
