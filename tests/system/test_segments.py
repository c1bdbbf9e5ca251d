"""Segments, baselines, causes and sizes through the program, its files and Python."""

import csv
import json

import h5py
import numpy as np
import pandas
import pytest
import xarray

from harness import ROOT, assert_same_bits, contents, differences
from package import assert_bits_of, package

NAMES = ["=eager, $1", 'the "rest" & co']
TWO = {"name": "two", "placement": ["random", "degree"],
       "segments": [{"name": NAMES[0], "share": 0.25, "p_factor": 4, "q_factor": 0},
                    {"name": NAMES[1], "p_factor": 0.5, "r_factor": 2}]}
THREE = {"name": "three", "placement": "blocks",
         "segments": [{"name": name, "share": 1 / 3, "q_factor": n}
                      for n, name in enumerate("abc")]}
KEYS = {"replicas": 203, "time": {"end": 60, "points": 13}, "causes": True, "size_times": [7, 60],
        "baseline": {"population": "equal"}}
GRID = {"network": ["lattice-2d", "scale-free", "complete"], "M": [36, 100], "p": 0.01, "q": 0.1,
        "r": 0.02, "population": ["equal", TWO, THREE]}


def experiment(top=None, **grid):
    keys = {key: value for key, value in {**KEYS, **(top or {})}.items() if value is not None}
    return json.dumps({**keys, "grid": {**GRID, **grid}})


def rows_of(bassir, *arguments):
    return list(csv.DictReader(bassir("export", *arguments).stdout.splitlines()))


@pytest.fixture(scope="module")
def path(module_bassir):
    return module_bassir.run(experiment(), "--threads", 1)


@pytest.mark.parametrize("top, deal", [
    ({}, []), ({"sampling": "stratified"}, []), ({}, ["--deal", "whole"]),
    ({"precision": {"f_sem": 0.005, "max_replicas": 600}}, [])])
def test_the_same_bits_on_ranks_and_shards(bassir, top, deal):
    alone = bassir.run(experiment(top), "--threads", 1)
    assert_same_bits(bassir.run(experiment(top), "--threads", 2, ranks=3, name="ranks"), alone)
    shards = [f"{index}.h5" for index in range(7 if deal else 3)]
    for index, name in enumerate(shards):
        bassir("run", "out.yaml", "--shard", f"{index}/{len(shards)}", "-o", name, *deal,
               env={"BASSIR_SIMD": "scalar"})
    bassir("merge", *shards, "-o", "merged.h5")
    assert_same_bits(bassir.folder / "merged.h5", alone)


def test_the_parts_add_up(path):
    found = contents(path)
    split = found["population"] != "equal"
    assert found["segments/name"][:4].tolist() == [[""] * 3, [*NAMES, ""], [*NAMES, ""], [*"abc"]]
    assert found["segments/nodes"][:4].tolist() == [[0] * 3, [9, 27, 0], [9, 27, 0], [12] * 3]
    assert np.array_equal(np.isnan(found["segments/f_mean"]).all(axis=2),
                          found["segments/nodes"] == 0)
    adopted = np.nansum(found["segments/f_mean"] * found["segments/nodes"][..., None], axis=1)
    assert np.allclose(adopted[split], (found["f_mean"] * found["M"][:, None])[split])
    assert (found["sizes/replicas"].sum(axis=1) == 203).all()
    assert np.allclose(found["sizes/replicas"][..., 1] @ found["sizes/size"] / 203 / found["M"],
                       found["f_mean"][:, -1])
    assert np.allclose(found["sales_mean"][:, 1:], np.diff(found["f_mean"]) / 5)
    assert np.array_equal(found["baseline"], found["cell"] // 4 * 4)
    for name in ("f", "t_half"):
        own = found["f_mean" if name == "f" else name]
        assert np.allclose(found[f"{name}_shift"], own - own[found["baseline"]], equal_nan=True)


def test_curves_take_the_mean_rates_or_the_mixture_and_no_bound_is_claimed(path):
    found = contents(path)
    exact = package.theory(0.01, 0.1, 0.02, end=60, points=13,
                           population={**TWO, "placement": "random"})
    at_means = package.theory(0.01375, 0.075, 0.035, end=60, points=13)
    assert np.allclose(found["f_upper"][1:3], at_means.f_nonspatial, rtol=1e-8)
    assert np.allclose(exact.f_one_sided, at_means.f_one_sided, rtol=1e-8)
    assert np.allclose(found["f_upper_matched"][1], exact.f_nonspatial_matched, rtol=1e-8)
    assert np.isnan(found["f_upper_matched"][2:4]).all()
    assert np.isnan(found["f_lower_proven"][1:4]).all()
    assert found["unproven"][:4].tolist() == found["out_of_scope"][:4].tolist() == [
        "", *["segments"] * 3]
    with pytest.raises(ValueError, match="expected the placement random"):
        package.theory(0.01, 0.1, population=THREE)


def test_a_resumed_run_may_change_the_baseline_and_the_names_but_no_observer(bassir, path):
    renamed = {**THREE, "segments": [{**one, "name": one["name"] * 2} for one in THREE["segments"]]}
    bassir.run(experiment({"replicas": 50, "baseline": {"M": 36}}, population=renamed))
    assert_same_bits(bassir.run(experiment()), path)
    assert set(differences(bassir.run(experiment({"baseline": None})), path)) == {
        "baseline", "baselines/id", "f_shift", "f_shift_sem", "t_half_shift", "t_half_shift_sem"}
    for key in ("causes", "size_times"):
        changed = bassir.write("out.yaml", experiment({key: None}))
        assert f"`{key}` differs" in bassir("run", changed, code=2).stderr


def test_shards_with_different_baselines_are_not_merged(bassir):
    for index, M in enumerate(GRID["M"]):
        bassir.run(experiment({"baseline": {"M": M}}), "--shard", f"{index}/2", "-o", f"{index}.h5")
    assert "`baseline` differs" in bassir("merge", "0.h5", "1.h5", "-o", "all.h5", code=2).stderr


@pytest.mark.parametrize("key", [None, "baseline", "causes", "size_times"])
def test_each_new_key_needs_the_new_format(bassir, key):
    others = {name: None for name in ("baseline", "causes", "size_times") if name != key}
    with h5py.File(bassir.run(experiment(others, population="equal"))) as file:
        assert file.attrs["format_version"] == (4 if key else 1)


def test_export_has_them_and_names_stay_text(bassir, path):
    found = contents(path)
    segments = [row for row in rows_of(bassir, path, "--segments") if row["cell"] == "2"]
    assert {row["segment"] for row in segments} == {"'" + NAMES[0], NAMES[1]}
    assert [float(row["f_sem"]) for row in segments] == [*found["segments/f_sem"][2, :2].flat]
    sizes = [row for row in rows_of(bassir, path, "--sizes") if row["cell"] == "1"]
    assert [int(row["replicas"]) for row in sizes] == [*found["sizes/replicas"][1, :37].T.flat]
    assert list(rows_of(bassir, path, "--curves")[0])[-5:] == [
        "adopters", "sales_mean", "sales_sem", "f_advertised_mean", "f_advertised_sem"]
    plain = bassir.run(experiment({"size_times": None}, population="equal"))
    for option, key in (("--segments", "population"), ("--sizes", "size_times")):
        assert key in bassir("export", plain, option, code=2).stderr


def test_the_brief_view_leads_with_the_differences(bassir, path):
    lines = bassir("check", path, "--brief", code=None).stdout.splitlines()
    assert len(lines) <= 50 and max(map(len, lines)) <= 100
    start = next(n for n, line in enumerate(lines) if line.startswith("Differences from"))
    assert not any("bound" in line for line in lines[:start])
    shifts = np.abs(contents(path)["f_shift"])
    assert int(lines[start + 2].split()[0]) == shifts.max(axis=1).argmax()
    for influence, is_shown in (("fraction", False), ("count", True)):
        plain = bassir.run(experiment({"baseline": None}, population="equal", eta=[0, 1],
                                      influence=influence), name=influence)
        assert ("Differences" in bassir("check", plain, "--brief", code=None).stdout) == is_shown


def test_python_has_the_bits_of_the_program(path):
    data, opened = package.simulate(**KEYS, **GRID), package.open(path)
    assert_bits_of(data, path)
    for name in ("segments_f_mean", "segments_name", "sizes_replicas", "batch_adopted"):
        assert data[name].identical(opened[name])
    for engine in ("netcdf4", "h5netcdf"):
        with xarray.open_dataset(path, group="segments", engine=engine) as group:
            assert group.f_mean.variable.equals(data.segments_f_mean.variable)
    assert data.segments_f_sem.dims == ("cell", "segment", "sample")
    assert data.sizes_replicas.dims == ("cell", "size", "size_time")


def test_a_table_places_the_segments(bassir):
    line = [(n, n + 1) for n in range(3)]
    by_table = {"placement": "table",
                "segments": [{"name": NAMES[0], "p_factor": 0, "q_factor": 0}, {"name": NAMES[1]}]}
    keys = dict(q=0.1, replicas=64, time=[1000], node_times=[1000], population=by_table)

    def table(*segments):
        return pandas.DataFrame({"p": [1, 2, 3, 6], "segment": segments})

    def with_table(*segments, **other):
        return package.simulate({"graph": line, "rates": table(*segments)}, **{**keys, **other})

    data = with_table(NAMES[1], NAMES[0], NAMES[1], NAMES[1])
    assert data.nodes_f_mean.values.ravel().tolist() == [1, 0, 1, 1]
    assert data.segments_nodes.values.tolist() == [[1, 3]]
    assert data.mean_p_factor.item() == 10 / 12
    for last, message in (("the rest & co", "the segment 'the rest & co'.*did you mean"),
                          (None, "gives the node '3' no segment")):
        with pytest.raises(ValueError, match=message):
            with_table(*NAMES, NAMES[1], last)
    with pytest.raises(ValueError, match="empty, since the rates table does not name it"):
        with_table(*[NAMES[0]] * 4)
    with pytest.warns(UserWarning, match="'segment' of the rates table is not used"):
        unused = with_table(*NAMES * 2, population="equal")
    assert unused.network_definition == data.network_definition

    for segments, code in ((NAMES * 2, 0), (NAMES[::-1] * 2, 2)):
        package.write_experiment(bassir.folder / "table.yaml",
                                 {"graph": line, "rates": table(*segments)}, **keys)
        said = bassir("run", "table.yaml", code=code, ranks=None if code else 2).stderr
    assert "done work would be dropped" in said


def test_a_spread_slows_the_complete_network_as_the_guide_says(bassir):
    bassir("run", ROOT / "configs/segments.yaml", "-o", "found.h5", "--set", "replicas=1024")
    found = package.unstack(package.open(bassir.folder / "found.h5"))
    errors = found.t_half_shift / found.t_half_shift_sem
    assert (errors.sel(population=["p(placement=random)", "q(placement=random)"]) > 4).all()
    assert errors.sel(network="scale-free(m=3)", population="p(placement=degree)") < -4
