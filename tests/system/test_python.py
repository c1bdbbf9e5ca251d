"""bassir.simulate, open, theory and plot, against the program."""

import csv
import os
import re
import resource
import signal
import sys
import threading

import numpy as np
import pandas
import pytest
import xarray

from harness import BINARY, ROOT, biased_by_release_1_0
from package import RATES, assert_bits_of, package, script

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

WIDE = dict(
    network=["lattice-2d", {"type": "power-law", "exponent": (2, 2.5)}, "complete"], M=[49, 100],
    p=np.float32(0.01), q=np.linspace(0.1, 0.3, 2), r=0.1, r_nl=[0, 0.05], η=[0, 0.5],
    initial=range(2), seeding="degree", coupling=["alike", "opposed"], seed=2**64 - 1,
    replicas=np.int64(70), keep=2, time={"end": 40, "points": 5}, node_times=[10, 50],
    resample={"network": False}, heterogeneity="two-point")


@pytest.fixture(scope="module")
def wide():
    return package.simulate(**WIDE)


def test_its_experiment_gives_the_program_the_same_bits(bassir, wide):
    path = bassir.run(wide.experiment, ranks=2)
    assert_bits_of(wide, path)
    xarray.testing.assert_identical(package.open(path), wide)
    for group in ("kept", "nodes"):
        with xarray.open_dataset(path, group=group) as file:
            name = "f" if group == "kept" else "f_mean"
            np.testing.assert_array_equal(wide[f"{group}_{name}"], file[name])
    assert (wide.p == 0.01).all() and wide.nodes_k[-1].values.tolist() == [99] * 100
    bassir("run", "out.yaml", "--set", "replicas=80")
    assert (package.open(path).replicas == 80).all()


@pytest.mark.parametrize("keys, text", [
    ({"sampling": "stratified", "precision": {"f_sem": 0.002}},
     "sampling: stratified\nprecision: {f_sem: 0.002}\ngrid: {network: scale-free, M: 200, %s}"),
    ({"grid": [{}, {"network": "ring", "M": 9}]},
     "grid: [{network: scale-free, M: 200, %s}, {network: ring, M: 9, %s}]"),
], ids=["precision", "union"])
def test_the_keys_mean_what_they_do_in_a_file(bassir, keys, text):
    path = bassir.run("replicas: 50\n" + text.replace("%s", "p: 0.01, q: 0.1"))
    for threads in (None, 3):
        assert_bits_of(package.simulate("scale-free", M=200, p=0.01, q=0.1, replicas=50,
                                        threads=threads, **keys), path)


@pytest.mark.parametrize("key, value, typed", [
    ("p", -1, "-1"), ("q", float("nan"), "NaN"), ("M", 2.5, "2.5"), ("r", [], "[]"),
    ("eta", 2, "2"), ("replicas", 0, "0"), ("seed", True, "true"), ("network", "rign", "rign"),
    ("network", {"type": "lattice"}, "{type: lattice}"), ("initial", 1.0, "1.0"),
    ("time", {"ned": 1}, "{ned: 1}"), ("seeding", "a: [b", "'a: [b'")])
def test_bad_input_gets_the_message_of_the_program(bassir, key, value, typed):
    experiment = bassir.write("x.yaml", "replicas: 2\ngrid: {network: ring, M: 9, p: 1, q: 1}")
    message = bassir("plan", experiment, "--set", f"{key}={typed}", code=2).stderr
    with pytest.raises(ValueError) as refusal:
        package.simulate(**{"network": "ring", "M": 9, "p": 1, "q": 1, "replicas": 2, key: value})
    assert message.endswith(f": {refusal.value}\n") and key in str(refusal.value)


@pytest.mark.parametrize("keys, message", [
    ({"beta": 1}, "`q`.*`influence: count`"), ({"gamma": 1}, "`r`.*`influence: count`"),
    ({"etta": 1}, "did you mean 'eta'"), ({"replica": 1}, "did you mean 'replicas'"),
    ({"r": {0, 1}}, "grid.r: .* not a set"), ({"threads": 0}, "^threads: expected 1 to"),
    ({"threads": 1.5}, "^threads"), ({"weighted": True}, "for a graph in memory"),
    ({"p": None}, "missing key 'p'"), ({"grid": 3}, "^grid: expected"),
    ({"seed": None}, "^seed: expected"), ({"grid": [{"p": 1}]}, "^p: this changes nothing"),
    ({"r": np.ma.array([0, 1], mask=[0, 1])}, "not a MaskedArray")])
def test_bad_arguments(keys, message):
    with pytest.raises(ValueError, match=message):
        package.simulate("ring", **{**RATES, "M": 9, **keys})


@pytest.mark.parametrize("times", [
    np.array([1, 2], "timedelta64[ns]"), [np.timedelta64(1, "ns")], np.array([1], "datetime64[ns]"),
    pandas.to_timedelta([1, 2], "s"), xarray.DataArray(np.array([1, 2], "timedelta64[ns]"))])
def test_durations_and_dates_are_refused(times):
    for call in (lambda: package.simulate("ring", **{**RATES, "M": 9, "time": times}),
                 lambda: package.simulate("ring", **RATES, M=9, node_times=times),
                 lambda: package.simulate("ring", **{**RATES, "M": 9, "time": {"end": times[0]}}),
                 lambda: package.theory(1, 1, time=times),
                 lambda: package.theory(1, 1, end=times[0])):
        with pytest.raises(ValueError, match="expected (plain|a|one) number"):
            call()


@pytest.mark.parametrize("engine", ["scipy", None])
@pytest.mark.parametrize("seed", [2**31 - 1, 2**31, 2**64 - 1])
def test_a_large_seed_can_be_saved_and_used_again(tmp_path, seed, engine):
    keys = {**RATES, "node_times": 1, "keep": 1, "precision": {"f_sem": 0.4, "max_replicas": 4e9}}
    data = package.simulate([(0, 1)], seed=seed, **keys)
    assert data.seed == seed and not data.seed != seed
    data.to_netcdf(tmp_path / "x.nc", engine=engine)
    with xarray.open_dataset(tmp_path / "x.nc") as saved:
        assert int(saved.seed) == seed
        assert package.simulate([(0, 1)], seed=saved.seed, **keys).equals(data)


def test_a_tiny_rate_counts_as_zero_in_theory():
    tiny = package.theory(0.1, 1e-16, 5e-324, r_nl=1e-20, initial=1e-300, time=[1])
    assert tiny.identical(package.theory(0.1, 0, time=[1]))
    with pytest.raises(ValueError, match="^q: expected 0 or"):
        package.theory(0.1, -1e-16)


def test_notes_are_warnings_at_the_line_of_the_call():
    with pytest.warns(UserWarning, match="^grid.M: .* 10 to 9") as caught:
        package.simulate("lattice-2d", M=10, **RATES)
    assert caught[0].filename == __file__


def test_help_names_every_key_and_the_version_is_the_program_s(bassir):
    from bassir import _core

    words = set(re.findall(r"\w+", package.simulate.__doc__))
    assert words >= {*_core.grid_keys, *_core.top_keys}
    assert f"bassir {package.__version__}" in bassir("--version").stdout
    shown = bassir("-m", "pydoc", "bassir", program=sys.executable).stdout
    assert all(f"{name}(" in shown for name in package.__all__)


@pytest.mark.parametrize("keys", ["M=1e9", "M=2e7, node_times=[1, 2], time=[1]"])
def test_what_will_not_fit_in_memory_is_refused(bassir, keys):
    process = script(bassir, f"bassir.simulate('ring', p=1, q=1, replicas=1, {keys})",
                     env={"OPENBLAS_NUM_THREADS": "1"},
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (3 << 30,) * 2))
    assert re.search(r"ValueError: .*GiB", process.communicate(timeout=300)[1])


def test_long_work_shows_its_progress_and_an_interrupt_leaves_it_usable(bassir):
    process = script(bassir, """
import os, threading, time
def simulate(replicas): return bassir.simulate("ring", M=1e5, p=0.01, q=0.1, replicas=replicas)
before = simulate(32)
tasks = len(os.listdir("/proc/self/task"))
try:
    simulate(1e9)
except KeyboardInterrupt:
    while len(os.listdir("/proc/self/task")) > tasks: time.sleep(0.01)
    print(simulate(32).identical(before))
""")
    assert re.match(r"bassir: after .* 0 of 1 cell done", process.stderr.readline())
    process.send_signal(signal.SIGINT)
    assert process.communicate(timeout=300)[0] == "True\n"


def test_other_threads_go_on_and_may_interrupt_it():
    def interrupt_once_it_runs():
        while len(os.listdir("/proc/self/task")) < tasks + 5:  # this, the call, and its team
            pass
        os.kill(os.getpid(), signal.SIGINT)

    tasks = len(os.listdir("/proc/self/task"))
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        threading.Thread(target=interrupt_once_it_runs).start()
        package.simulate("ring", M=1e5, p=0.01, q=0.1, replicas=1e9, threads=4)
    signal.signal(signal.SIGINT, previous)


def test_it_works_after_a_fork_and_from_several_threads(bassir):
    process = script(bassir, """
import concurrent.futures, multiprocessing, numpy
def half_lives(seed):
    return bassir.simulate("ring", M=99, p=0.01, q=numpy.linspace(0, 1, 40), replicas=64,
                           seed=seed).t_half.values.tobytes()
alone = list(map(half_lives, range(4)))
with multiprocessing.get_context("fork").Pool(2) as pool:
    print(pool.map(half_lives, range(4)) == alone)
print(list(concurrent.futures.ThreadPoolExecutor(4).map(half_lives, range(4))) == alone)
""")
    assert process.communicate(timeout=300)[0] == "True\nTrue\n"


@pytest.mark.parametrize("name, caveat", [
    ("format-1-finished", None), ("format-1-half-done", "unfinished"),
    ("format-2-shard-0", "shard 0/2 only"), ("format-3-shard-1", "shard 1/2 only"),
    ("format-3-python", None)])
def test_open_reads_every_format(name, caveat, monkeypatch):
    monkeypatch.delattr(package._core, "Call")  # it simulates nothing
    path = ROOT / f"tests/fixtures/{name}.h5"
    if caveat:
        with pytest.warns(UserWarning, match=caveat):
            data = package.open(path)
    else:
        data = package.open(str(path))
    with xarray.open_dataset(path) as file:
        xarray.testing.assert_equal(data.reset_coords()[list(file.reset_coords())],
                                    file.reset_coords())
        assert data.experiment == file.experiment and data.seed == file.seed


def test_open_and_plot_warn_of_cells_that_release_1_0_may_have_biased(bassir):
    path = biased_by_release_1_0(bassir)
    warning = re.escape(bassir("check", path, code=None).stderr.split("warning: ")[1].strip())
    with pytest.warns(UserWarning, match=warning):
        data = package.open(path)
    with pytest.warns(UserWarning, match=warning):
        package.plot(data, bassir.folder, formats="svg", max_panels=1)
    assert "WRONG" in (bassir.folder / "curves.svg").read_text()
    as_from_pip = script(bassir, "import sys, bassir._figures.cli as cli\n"
                         f"sys.argv[1:] = ['{path}', '--format=svg']; cli.main()")
    assert re.search(warning, as_from_pip.communicate(timeout=300)[1])
    assert "rounding_warning" not in package.open(bassir.run(data.experiment, name="new")).attrs


def test_open_refuses_what_is_damaged_or_missing(bassir):
    path = bassir.run("replicas: 2\ngrid: {network: ring, M: 9, p: 1, q: 1}")
    upper = package.open(path).f_upper.values.tobytes()
    path.write_bytes(path.read_bytes().replace(upper, bytes(len(upper))))
    with pytest.raises(ValueError, match="does not match its checksum"):
        package.open(path)
    with pytest.raises(FileNotFoundError):
        package.open(bassir.folder / "none.h5")


def test_theory_has_the_columns_of_the_program(bassir):
    keys = {"p": 0.01, "q": 0.1, "r": 0.1, "eta": 0.5, "coupling": "alike", "rates": "p,q",
            "initial": "1%", "points": 4}
    printed = bassir("theory", *(f"--{key}={value}" for key, value in keys.items())).stdout
    curves = package.theory(**keys)
    for sample, row in enumerate(csv.DictReader(printed.splitlines())):
        assert set(row) == set(curves.variables)
        for name, value in row.items():
            assert float(curves.isel(t=sample)[name]) == pytest.approx(float(value), rel=1e-11)
    assert package.theory(1, 0, time=[0, 2]).f_pair[1] == pytest.approx(1 - np.exp(-2))
    for bad, message in [({"r_nl": -1}, "^r_nl: expected 0 or"), ({"r": [0, 1]}, "one number"),
                         ({"time": [1], "points": 3}, "no points"),
                         ({"time": [2, 1]}, "increasing"), ({"time": []}, "one or more")]:
        with pytest.raises(ValueError, match=message):
            package.theory(1, 1, **bad)


def test_the_search_finds_the_slowest_of_the_smallest_graphs(bassir):
    """By message passing, that is the path of three nodes, with a gap of 0.0142."""
    found = bassir(ROOT / "examples/slowest_network.py", "--tree-nodes=3", "--other-nodes=4",
                   "--replicas=8192", program=sys.executable).stdout
    assert "[(0, 1), (1, 2), (2, 3)]" in found and found.endswith("violated\n")
    gap, error = map(float, re.search(r"= (\S+) \+- (\S+)", found).groups())
    assert abs(gap + 0.0142) < 4 * error


def test_plot_draws_the_files_of_bassir_plot(bassir):
    data = package.simulate("lattice-2d", M=49, eta=[0, 0.5], node_times=10, **RATES)
    ours = package.plot(data, bassir.folder / "ours", formats=["svg"])
    plot = BINARY.with_name("bassir-plot")
    theirs = bassir(bassir.run(data.experiment), "--format", "svg", program=plot,
                    env={"BASSIR_PYTHON": sys.executable}).stdout.split()
    assert [path.name for path in ours] == [os.path.basename(path) for path in theirs]
    assert ours[1].read_bytes() == (bassir.folder / theirs[1]).read_bytes()


def test_plot_returns_whole_figures_of_the_selected_cells(wide):
    import matplotlib

    settings = dict(matplotlib.rcParams.copy())
    figures = package.plot(wide.isel(cell=[1, 2]), max_panels=2)
    assert {"curves", "eta-shift", "nodes-map"} <= set(figures)
    for figure in figures.values():
        shown = figure.get_tightbbox(figure.canvas.get_renderer())
        assert figure.bbox_inches.contains(*shown.min) and figure.bbox_inches.contains(*shown.max)
    assert figures["curves"]._repr_png_().startswith(b"\x89PNG")
    assert dict(matplotlib.rcParams.copy()) == settings
    with pytest.raises(ValueError, match=r"isel\(cell=\[0\]\)"):
        package.plot(wide.isel(cell=0))
    with pytest.raises(ValueError, match="lacks"):
        package.plot(wide[["f_mean"]])


def test_results_can_be_joined_saved_and_then_drawn(tmp_path):
    def joined(*calls):
        return xarray.concat([package.simulate(**RATES, **keys) for keys in calls], "cell")

    joined(*({"network": "ring", "M": 9, "initial": n} for n in (0, 1))).to_netcdf(tmp_path / "x")
    with xarray.open_dataset(tmp_path / "x") as saved:
        titles = [axes.get_title("left") for axes in package.plot(saved)["curves"].axes]
    assert len(set(titles)) == 4 and all("initial" in title for title in titles)
    with pytest.raises(ValueError, match="xarray.open_dataset"):
        package.open(tmp_path / "x")
    with pytest.raises(ValueError, match="two networks have one label"):
        package.plot(joined({"network": [(0, 1)]}, {"network": [(0, 1), (1, 2)]}))
