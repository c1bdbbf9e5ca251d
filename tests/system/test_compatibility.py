"""Files of each format must keep working."""

import json
import shutil

import h5py
import pytest

from harness import BINARY, ROOT, bits, contents

FINISHED, HALF_DONE = "format-1-finished.h5", "format-1-half-done.h5"
APART = "format-1-apart.h5"
# The exact curves are left out, since their last digits depend on the C library.
SIMULATED = ("sums/", "kept/", "done/", "f_mean", "f_sem", "f_std", "f_shift", "I_", "R_",
             "nodes/", "segments/", "sizes/", "seeds/")


@pytest.fixture
def old(bassir):
    shutil.copytree(ROOT / "tests/fixtures", bassir.folder, dirs_exist_ok=True)
    return bassir


def assert_same_numbers(path, original=ROOT / "tests/fixtures" / FINISHED):
    expected, found = contents(original), contents(path)
    assert set(found) >= set(expected)
    for name in expected:
        if name.startswith(SIMULATED):
            assert bits(found[name]) == bits(expected[name]), name


@pytest.mark.parametrize("name, code", [(FINISHED, 0), (HALF_DONE, 75)])
def test_every_command_opens_it(old, name, code):
    assert "of 8 finished" in old("status", name, code=code).stdout
    assert "scale-free" in old("check", name, code=None).stdout
    assert len(old("export", name).stdout.splitlines()) == 1 + 8
    assert len(old("export", name, "--curves").stdout.splitlines()) == 1 + 8 * 4


def test_check_gives_it_the_proven_verdict(old):
    def verdicts(name):
        cells = json.loads(old("check", name, "--json", code=None).stdout)["cells"]
        return [cell["lower_proven"] for cell in cells]

    found = [cell["verdict"] for cell in verdicts(FINISHED)]
    assert found == ["holds"] * 6 + ["undecided", "holds"]  # the seventh has r_nl > 0
    assert verdicts(APART) == verdicts(old.run((old.folder / "format-1-apart.yaml").read_text()))
    assert [cell["t"] is not None for cell in verdicts(APART)] == [True, False, True, False]


def test_the_finished_file_is_drawn(old):  # test_plot.py draws the other
    old(FINISHED, "--select", "network=own", "--format", "svg",
        program=BINARY.with_name("bassir-plot"))
    assert "own" in (old.folder / "format-1-finished-figures/curves.svg").read_text()


def test_run_resumes_the_half_done_file(old):
    before = contents(old.folder / HALF_DONE)["replicas"].sum()
    old("run", "format-1.yaml", "-o", HALF_DONE)
    assert_same_numbers(old.folder / HALF_DONE)
    assert f": {80000 - before} replicas in" in old("status", HALF_DONE).stdout.splitlines()[-1]


def test_merge_rewrites_the_finished_file_unchanged(old):
    old("merge", FINISHED, "-o", "copy.h5")
    assert_same_numbers(old.folder / "copy.h5")
    assert "unfinished" in old("merge", HALF_DONE, "-o", "no.h5", code=2).stderr


def test_the_seed_still_gives_the_same_numbers(old):
    old("run", "format-1.yaml")
    assert_same_numbers(old.folder / "format-1.h5")


@pytest.mark.parametrize("stem, deal", [("format-2", []), ("format-3", []),
                                        ("format-4", ["--deal", "whole"])])
def test_shards_of_later_formats_still_merge_and_extend(old, stem, deal):
    old("merge", f"{stem}-shard-0.h5", f"{stem}-shard-1.h5", "-o", "merged.h5")
    old("run", f"{stem}.yaml")
    assert_same_numbers(old.folder / "merged.h5", old.folder / f"{stem}.h5")
    for name in (f"{stem}-shard-1.h5", "fresh.h5"):
        old("run", f"{stem}.yaml", "--shard", "1/2", "--set", "replicas=300", "-o", name, *deal)
    assert_same_numbers(old.folder / f"{stem}-shard-1.h5", old.folder / "fresh.h5")


@pytest.mark.parametrize("stem", ["format-3-python", "format-4-keys"])
def test_an_experiment_keeps_its_numbers_and_extends(old, stem):
    old("run", f"{stem}.yaml", "-o", "fresh.h5")
    assert_same_numbers(old.folder / "fresh.h5", old.folder / f"{stem}.h5")
    for name in (f"{stem}.h5", "fresh.h5"):
        old("run", f"{stem}.yaml", "--set", "replicas=150", "-o", name)
    assert_same_numbers(old.folder / "fresh.h5", old.folder / f"{stem}.h5")


@pytest.mark.parametrize("override, version", [
    ("initial=1", 3), ("influence=count", 3), ("coupling=alike", 3), ("node_times=1", 3),
    ("distribution=[uniform, gamma]", 3), ("sampling=stratified", 2), ("initial=0", 1),
    ("seeding=degree", 1), ("heterogeneity=gamma", 1)])
def test_release_1_0_reads_format_1_and_so_gets_no_later_key(bassir, override, version):
    path = bassir.run("replicas: 2\ngrid: {network: ring, M: 9, p: 1, q: 1, eta: [0, 1]}",
                      "--set", override)
    with h5py.File(path) as file:
        assert file.attrs["format_version"] == version
