"""`verify` agrees with every sound result, and names the first cell of one that is not."""

import re
import shutil
import zlib

import h5py
import numpy as np
import pytest

from harness import ROOT, biased_by_release_1_0

FIXTURES = ROOT / "tests/fixtures"
GRID = """replicas: 700
time: [5, 20]
node_times: 10
resample: {network: false}
grid: {network: [ring, complete, {type: file, path: data/edges.txt}], M: 4, p: 0.02, q: 0.1, r: 0.1}
"""


@pytest.fixture
def result(bassir):
    (bassir.folder / "data").mkdir()
    bassir.write("data/edges.txt", "a b\nb c\nc d\n")
    return bassir.run(GRID)


def forge(path, name, index, change):
    """Changes a number, and makes the checksum good."""
    with h5py.File(path, "r+") as file:
        file[name][index] = file[name][index] + change
        file[name].attrs.modify("crc32", zlib.crc32(file[name][()].tobytes()))


@pytest.mark.parametrize("name", sorted(path.name for path in FIXTURES.glob("*.h5")))
def test_the_files_of_every_release_agree(bassir, name):
    assert re.match(r"Ran all [\d,]+ replicas", bassir("verify", FIXTURES / name, "--all").stdout)
    assert re.match(r"Ran batch \d+ of cell", bassir("verify", FIXTURES / name).stdout)


def test_a_batch_is_the_same_on_any_ranks_and_nothing_is_written(bassir, result):
    def files():
        return {path: (path.stat().st_mtime_ns, path.is_file() and path.read_bytes())
                for path in [bassir.folder, *bassir.folder.rglob("*")]}

    before = files()
    alone = bassir("verify", result, "--batch", 31, "--threads", 1).stdout
    assert alone.startswith("Ran batch 31 of cells 0 to 2 (63 of 2100 replicas) again.")
    assert bassir("verify", result, "--batch", 31, "--threads", 2, ranks=2).stdout == alone
    assert files() == before


@pytest.mark.parametrize("name, index", [
    ("sums/adopted", (1, 1, 7)), ("sums/recovered", (1, 0)), ("sums/adopted_squares_low", (1, 1)),
    ("nodes/sums/adopted", (1, 2, 0))])
def test_a_changed_sum_is_named(bassir, result, name, index):
    forge(result, name, index, 1)
    said = bassir("verify", result, "--all", code=4).stdout
    assert "differs in 1 of 3 cells, first in cell 1 (complete" in said
    assert name.removesuffix("_low") + "[" in said and "when run again" in said
    bassir("verify", result, "--batch", 0, code=4)  # by the estimates alone


def test_a_batch_finds_sums_that_fit_their_estimates(bassir, result):
    forge(result, "sums/adopted", (2, 1, 7), 1)
    bassir("merge", result, "-o", "forged.h5")
    verified = bassir("verify", "forged.h5", "--batch", 7, code=4, ranks=2)
    assert "[sample 1, batch 7]" in verified.stdout
    bassir("verify", "forged.h5", "--batch", 8)


@pytest.mark.parametrize("name, index", [("f_sem", (2, 1)), ("nodes/f_mean", (2, 3, 0))])
def test_a_changed_estimate_is_named(bassir, result, name, index):
    with h5py.File(result) as file:
        least = np.spacing(file[name][index])
    forge(result, name, index, least)
    said = bassir("verify", result, code=4).stdout
    assert "first in cell 2" in said and f"{name}[" in said and "the sums give" in said


def test_an_error_of_f_may_be_only_what_an_earlier_release_gave(bassir):
    path = shutil.copy(FIXTURES / "format-2-few.h5", bassir.folder)
    assert re.search(r"corrected since \(.*\bf_sem", bassir("verify", path).stderr)
    forge(path, "f_sem", (0, 4), -1e-6)
    assert "f_sem[4]" in bassir("verify", path, code=4).stdout


def test_inputs_must_be_the_very_files(bassir, result):
    shutil.move(bassir.folder / "data", bassir.folder / "moved")
    assert "data/edges.txt is missing" in bassir("verify", result, code=2).stderr
    bassir("verify", result, "--inputs", "moved")
    assert "no folder" in bassir("verify", result, "--inputs", "nowhere", code=2).stderr
    bassir.write("moved/edges.txt", "a b\nb c\nb d\n")
    assert "has changed" in bassir("verify", result, "--inputs", "moved", code=2).stderr


def test_a_stream_that_this_build_lacks_is_refused(bassir):
    path = biased_by_release_1_0(bassir)
    assert "lacks the stream" in bassir("verify", path, code=2).stderr
    with h5py.File(path, "r+") as file:
        file.attrs.modify("stream_version", 99)
    assert "stream" in bassir("verify", path, code=2).stderr


@pytest.mark.parametrize("options", [["--batch", 32], ["--batch", 1, "--all"], ["--threads", 0]])
def test_bad_options_are_refused(bassir, options):
    bassir("verify", FIXTURES / "format-1-apart.h5", *options, code=2)


def test_precision_and_a_grid_that_has_grown_agree(bassir):
    grid = "replicas: 40\nprecision: {f_sem: 5e-3}\ngrid: {network: ring, M: 20, p: 0.01, q: 0.1}\n"
    bassir.run(grid)
    path = bassir.run(grid, "--set", "q=[0.2, 0.1]")
    bassir("verify", path, "--all")
    bassir("verify", path, "--batch", 3)
