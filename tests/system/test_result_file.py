"""The result file in other programs' hands, and other files in ours."""

import csv
import fcntl
import io
import shutil
import subprocess
import zlib

import h5py
import numpy as np
import pytest
import xarray

from harness import BINARY, contents, differences

EXPERIMENT = """
replicas: 100
keep: 2
time: {end: 100, points: 11}
grid:
  network: [ring, {type: scale-free, name: "réseau"}]
  M: 200
  p: 0.01
  q: 0.1
  r: 0.05
  eta: [0, 0.5]
"""
BY_CELL = """network M p q r r_nl eta replicas t_half t_half_sem t_half_one_sided t_half_nonspatial
    verdict_lower verdict_upper in_scope""".split()
BY_SAMPLE = """t f_mean f_sem f_std I_mean I_sem R_mean R_sem f_shift f_shift_sem f_lower f_upper
    f_external f_lower_matched f_upper_matched""".split()


@pytest.fixture(scope="module")
def result(module_bassir):
    return module_bassir.run(EXPERIMENT)


@pytest.mark.parametrize("engine", ["netcdf4", "h5netcdf"])
def test_xarray_finds_labels_and_coordinates(result, engine):
    with xarray.open_dataset(result, engine=engine) as data:
        assert set(data.coords) == {"cell", "sample", "t", *BY_CELL[:7]}
        assert all(data[name].dims == ("cell",) for name in BY_CELL)
        assert all(data[name].dims == ("cell", "sample") for name in BY_SAMPLE)
        assert data.network.values.tolist() == ["ring", "ring", "réseau", "réseau"]
        assert data.eta.values.tolist() == [0, 0.5, 0, 0.5]
        assert data.attrs["experiment"] == EXPERIMENT
        np.testing.assert_allclose(data.f_external, 1 - np.exp(-data.p * data.t), atol=1e-14)
    for group in ("runs", "inputs", "done", "sums", "kept", "text"):
        with xarray.open_dataset(result, engine=engine, group=group) as data:
            assert data.load().data_vars
            assert not any("phony" in name for name in data.dims)


def test_every_dataset_has_a_name_scales_and_the_documented_checksum(result):
    with h5py.File(result) as file:
        for name in [*contents(result), *(f"runs/{name}" for name in file["runs"])]:
            dataset = file[name]
            assert dataset.attrs["long_name"]
            if not h5py.h5ds.is_scale(dataset.id):
                assert all(len(axis) == 1 for axis in dataset.dims), name
                if dataset.dtype != object:
                    assert zlib.crc32(dataset[()].tobytes()) == dataset.attrs["crc32"], name
        assert h5py.check_string_dtype(file["network"].dtype).length is None
        assert file.id.get_create_plist().get_version()[0] == 2  # the superblock of HDF5 1.8
        assert [file.attrs[name] for name in ("format_version", "complete", "seed")] == [1, 1, 1]
        assert file["runs/ranks"][()].tolist() == [1]
        assert "HDF5" in file["runs/libraries"].asstr()[0]


@pytest.mark.skipif(not shutil.which("ncdump"), reason="needs ncdump")
def test_ncdump_reads_all_of_it(result):
    dump = subprocess.run(["ncdump", result], capture_output=True, check=True).stdout.decode()
    assert "double f_mean(cell, sample)" in dump and "string network(cell)" in dump
    assert "phony" not in dump


def test_estimates_are_those_of_the_kept_trajectories(bassir):
    data = contents(bassir.run(EXPERIMENT, "--set", "keep=100"))
    f, R = data["kept/f"], data["kept/R"]
    for name, expected in {"f_mean": f.mean(1), "R_mean": R.mean(1), "I_mean": (f - R).mean(1),
                           "f_shift": (f - f[data["baseline"]]).mean(1)}.items():
        np.testing.assert_allclose(data[name], expected, atol=1e-13, err_msg=name)
    for name, single in {"f_sem": f, "R_sem": R, "I_sem": f - R}.items():  # the ring is not redrawn
        np.testing.assert_allclose(data[name][:2], single[:2].std(1, ddof=1) / 10, atol=1e-13)
    np.testing.assert_allclose(data["f_std"][:2], f[:2].std(1, ddof=1), atol=1e-13)
    np.testing.assert_allclose(data["sums/adopted"].sum(2), 200 * f.sum(1))


def test_the_comparison_of_files_sees_another_seed(bassir, result):
    assert "f_mean" in differences(result, bassir.run(EXPERIMENT, "--set", "seed=2"))


def exported(bassir, *arguments):
    return list(csv.DictReader(io.StringIO(bassir("export", *arguments).stdout)))


@pytest.mark.parametrize("curves", [False, True])
def test_export_gives_every_number_exactly(bassir, result, curves):
    rows = exported(bassir, result, *["--curves"] * curves)
    data = contents(result)
    assert set(rows[0]) >= set(BY_CELL[:8] + BY_SAMPLE if curves else BY_CELL)
    for name in rows[0]:
        expected = data[name].repeat(11) if curves and data[name].ndim == 1 else data[name].ravel()
        found = [row[name] if expected.dtype == object else float(row[name] or "nan")
                 for row in rows]
        np.testing.assert_array_equal(found, expected, err_msg=name)


def test_export_never_hands_a_spreadsheet_a_formula(bassir):
    names = {"=1+2": "'=1+2", "+x": "'+x", "-x": "'-x", "@x": "'@x", 'a,"b"': 'a,"b"',
             "a;=b": "a;'=b", "a-b=c": "a-b=c"}
    networks = ", ".join(f"{{type: scale-free, m: {m}, name: '{name}'}}"
                         for m, name in enumerate(names, start=1))
    path = bassir.run(f"replicas: 1\ngrid: {{network: [{networks}], M: 20, p: 0.01, q: 0.1}}")
    rows = exported(bassir, path)
    assert [row["network"] for row in rows] == list(names.values())
    assert {row["t_half_sem"] for row in rows} == {""}  # NaN, with one replica


def test_status_of_a_complete_file(bassir, result):
    lines = bassir("status", result).stdout.splitlines()
    assert lines[:3] == [f"{result}: complete", "cells     4 of 4 finished",
                         "replicas  400 of 400 (100%)"]


def spoil(path, how):
    if how in ("text", "empty", "cut"):
        path.write_bytes({"text": b"seed: 1\n", "empty": b"", "cut": path.read_bytes()[:-100]}[how])
        return
    with h5py.File(path, "w" if how == "foreign" else "r+") as file:
        if how == "foreign":
            file["cell"] = [1, 2]
        elif how == "newer":
            file.attrs["format_version"] = 99
        elif how == "altered":
            file["p"][0] = 0.02
        else:
            del file["text"]


@pytest.mark.parametrize("how, message", [
    ("text", "not a bassir result"), ("empty", "not a bassir result"),
    ("foreign", "not a bassir result"), ("cut", "cut short"), ("newer", "newer format 99"),
    ("altered", "'p' does not match its checksum"), ("stripped", "damaged")])
def test_every_command_explains_a_bad_file_and_leaves_it(bassir, result, how, message):
    path = bassir.folder / "bad.h5"
    shutil.copy(result, path)
    spoil(path, how)
    before = path.read_bytes()
    experiment = bassir.write("bad.yaml", EXPERIMENT)
    answers = [bassir(*command, code=2) for command in (
        ["status", path], ["check", path], ["export", path], ["merge", path, "-o", "new.h5"],
        ["run", experiment])]
    answers.append(bassir(path, program=BINARY.with_name("bassir-plot"), code=2))
    for answer in answers:
        assert message in answer.stderr and "bad.h5" in answer.stderr and not answer.stdout
        assert "HDF5-DIAG" not in answer.stderr and "Traceback" not in answer.stderr
    assert path.read_bytes() == before
    assert sorted(item.name for item in bassir.folder.iterdir()) == ["bad.h5", "bad.yaml"]


def test_another_program_s_lock_does_not_stop_a_reader(bassir, result):
    with result.open("rb") as held:
        fcntl.flock(held, fcntl.LOCK_EX)
        for env in ({}, {"HDF5_USE_FILE_LOCKING": "TRUE"}):
            assert "complete" in bassir("status", result, env=env).stdout
