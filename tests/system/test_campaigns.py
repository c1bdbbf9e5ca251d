"""Campaigns and spells through the program, its files, Python and the figures."""

import csv
import json
import math

import h5py
import numpy as np
import pandas
import pytest

from harness import ROOT, assert_same_bits, contents
from package import assert_bits_of, package

from bassir._figures.campaigns import spans

LAUNCH = {"name": "=launch, $1", "p_factor": {0: 5, 10: 1}}
REFERRAL = {"name": "referral", "q_factor": {10: 3, 15: 0, 20.5: 1}}
KEYS = {"replicas": 203, "time": {"end": 60, "points": 7}, "node_times": [25]}
GRID = {"network": ["lattice-2d", "complete"], "M": 144, "p": 0.01, "q": 0.1, "r": [0, 0.1],
        "eta": [0, 0.5], "campaign": ["none", LAUNCH, REFERRAL],
        "spell": ["exponential", "fixed", {"type": "gamma", "shape": 3}]}


def experiment(top=None, **grid):
    return json.dumps({**KEYS, **(top or {}), "grid": {**GRID, **grid}})


@pytest.fixture(scope="module")
def path(module_bassir):
    return module_bassir.run(experiment(), "--threads", 1)


@pytest.mark.parametrize("top", [{}, {"sampling": "stratified"},
                                 {"precision": {"f_sem": 0.003, "max_replicas": 600}}])
def test_the_same_bits_on_ranks_and_shards(bassir, top):
    alone = bassir.run(experiment(top), "--threads", 1)
    assert_same_bits(bassir.run(experiment(top), "--threads", 2, ranks=3, name="ranks"), alone)
    for index in range(3):
        bassir("run", "out.yaml", "--shard", f"{index}/3", "-o", f"{index}.h5",
               env={"BASSIR_SIMD": "scalar"})
    bassir("merge", "0.h5", "1.h5", "2.h5", "-o", "merged.h5")
    assert_same_bits(bassir.folder / "merged.h5", alone)


def test_a_result_grows_by_campaigns_whatever_their_labels(bassir, path):
    bassir.run(experiment({"replicas": 50}, campaign={**REFERRAL, "name": "old"}))
    assert_same_bits(bassir.run(experiment()), path)
    changed = experiment(campaign=["none", LAUNCH, {**REFERRAL, "q_factor": {10: 3}}])
    said = bassir("run", bassir.write("out.yaml", changed), code=2).stderr
    assert "done work would be dropped" in said and "campaign = referral" in said


def test_only_a_file_that_uses_them_needs_the_new_format(bassir, path):
    idle = bassir.run(experiment(r=0, campaign={"p_factor": {5: 1}}, spell="fixed"), name="idle")
    for file, version in ((path, 4), (idle, 3)):
        with h5py.File(file) as opened:
            assert opened.attrs["format_version"] == version
    found = contents(path)
    plain = (found["campaign"] == "none") & (found["r"] == 0)
    assert np.array_equal(found["f_mean"][plain], contents(idle)["f_mean"])


def test_bounds_are_claimed_only_where_they_are_proved(path):
    found = contents(path)
    proved = ((found["spell"] == "exponential")
              & ((found["campaign"] != "referral") | (found["r"] == 0)))
    assert np.array_equal(found["unproven"] == "", proved)
    assert np.array_equal(np.isnan(found["f_lower_proven"]).all(axis=1), ~proved)
    assert not found["in_scope"][(found["campaign"] != "none")
                                 | (found["spell"] != "exponential")].any()
    launch = (found["campaign"] == LAUNCH["name"]) & (found["r"] == 0.1)
    exact = package.theory(0.01, 0.1, 0.1, end=60, points=7, campaign=LAUNCH)
    assert np.allclose(found["f_upper"][launch], exact.f_nonspatial, rtol=1e-8)
    assert found["f_external"][launch][0, 2] == pytest.approx(-math.expm1(-0.6))


def test_their_columns_come_last_and_stay_text(bassir, path):
    for option, before in (("--curves", "coupling"), ("--nodes", "f_sem")):
        rows = list(csv.DictReader(bassir("export", path, option).stdout.splitlines()))
        names = list(rows[0])
        assert names[names.index(before) + 1:][:2] == ["campaign", "spell"]
        assert {row["campaign"] for row in rows} == {"none", "'=launch, $1", "referral"}


def test_theory_takes_one_campaign(bassir):
    rates = ("theory", "--p", 0.01, "--q", 0.1, "--r", 0.1, "--campaign")
    said = bassir(*rates, "{p_factor: {10: 5, 20: 1}}", "--end", 40, "--points", 3).stdout
    last = list(csv.DictReader(said.splitlines()))[-1]
    assert float(last["f_two_sided"]) == pytest.approx(0.710999, abs=5e-7)
    for bad, message in (("{p_factor: {1: [2, 3]}}", "--campaign: expected one, not 2"),
                         ("{p_factor: {1: -2}}", "--campaign: p_factor.1: expected a number"),
                         ("{p_factor: {1: 0}}", "--end: expected a last time")):
        assert message in bassir(*rates, bad, code=2).stderr


def test_python_has_the_bits_of_the_program(path):
    series = {**REFERRAL, "q_factor": pandas.Series(REFERRAL["q_factor"])}
    data = package.simulate(**KEYS, **{**GRID, "campaign": ["none", LAUNCH, series]})
    assert_bits_of(data, path)
    assert package.open(path).campaign_definition.equals(data.campaign_definition)
    with pytest.raises(ValueError, match="needs the key `campaign`"):
        package.simulate("ring", M=10, p={0: 0.05, 10: 0.01}, q=0.1, replicas=1)


def test_figures_shade_the_times_at_which_a_campaign_acts(path):
    assert spans('{"p_factor": {"0": 5, "10": 1, "30": 0}, "q_factor": {"10": 2, "12": 1}}') == [
        (0, 12), (30, math.inf)]
    data = package.open(path)
    data = data.sel(cell=(data.network == "complete") & (data.r == 0) & (data.eta == 0))

    def shaded(cells):
        axes = package.plot(data.isel(cell=cells))["curves"].axes[0]
        on_axis = (axes.transData.inverted().transform(patch.get_verts()) for patch in axes.patches)
        return [(round(x[:, 0].min(), 6), round(x[:, 0].max(), 6)) for x in on_axis]

    assert shaded([0]) == []
    assert shaded([0, 2]) == [(10, 20.5)]
    assert shaded([0, 1, 2]) == [(0, 10), (10, 20.5)]


def test_the_best_time_for_a_promotion_is_as_the_guide_says(bassir):
    bassir("run", ROOT / "configs/promotion.yaml", "-o", "promotion.h5", "--set", "replicas=256")
    found = contents(bassir.folder / "promotion.h5")

    def best(kind, r):
        cells = np.flatnonzero((found["r"] == r) & [kind in name for name in found["campaign"]])
        return found["campaign"][cells[found["f_mean"][cells, -1].argmax()]].split()[-1]

    assert [best("referrals", r) for r in (0, 0.1, 0.5)] == ["50", "20", "10"]
    assert [best("advertising", r) for r in (0, 0.1, 0.5)] == ["0", "0", "0"]
