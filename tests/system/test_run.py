"""What `run` prints, and when it goes on with a file or refuses to."""

import os
import pty
import re
import signal

import h5py
import pytest

from harness import assert_same_bits, contents
from watching import ENDLESS, ending, one_cell, replicas_in, runs_in, start_endless

GRID = """
replicas: 100
time: {end: 50, points: 6}
grid: {network: [ring, {type: file, path: edges.txt}], M: 20, p: 0.01, q: 0.1, r: [0, 0.1]}
"""


@pytest.fixture
def finished(bassir):
    bassir.write("edges.txt", "1 2\n2 3\n")
    return bassir.run(GRID)


def test_the_table_goes_to_standard_output_and_progress_to_standard_error(bassir):
    bassir.write("my.grid.yaml", one_cell(64))
    run = bassir("run", "my.grid.yaml")
    assert run.stdout == bassir("check", "my.grid.h5").stdout
    assert "starting my.grid.h5" in run.stderr and "finished" in run.stderr
    quiet = bassir("run", "my.grid.yaml", "--quiet", "-o", "other.h5")
    assert (quiet.stdout, quiet.stderr) == (run.stdout, "")
    assert sorted(os.listdir(bassir.folder)) == ["my.grid.h5", "my.grid.yaml", "other.h5"]


def test_a_terminal_gets_a_bar_and_a_log_gets_plain_lines(bassir):
    bassir.write("out.yaml", one_cell(ENDLESS))
    screen, terminal = pty.openpty()
    bassir.start("run", "out.yaml", "-o", "bar.h5", "--threads", 1, stderr=terminal,
                 env={"TERM": "xterm"})
    os.close(terminal)
    logged = bassir.start("run", "out.yaml", "--threads", 1)
    shown = b""
    while shown.count(b"\r[") < 3:
        shown += os.read(screen, 1000)
    os.close(screen)
    assert re.search(rb"\r\[[#.]+\] 0%, 0 of 1 cell done, about [^\n]* left", shown)
    assert "starting" in logged.stderr.readline()
    assert re.fullmatch(r"bassir: after .*: 0%, 0 of 1 cell done, about [\w ]+ left\n",
                        logged.stderr.readline())


def test_running_again_changes_nothing(bassir, finished):
    before = finished.read_bytes(), finished.stat().st_ino
    again = bassir("run", "out.yaml", ranks=2)
    assert "already complete" in again.stderr
    assert again.stdout == bassir("check", finished, code=None).stdout
    assert (finished.read_bytes(), finished.stat().st_ino) == before


def test_cells_may_move_and_change_their_labels(bassir, finished):
    before = contents(finished)["f_mean"]
    bassir.run(GRID.replace("[0, 0.1]", "[0.1, 0]").replace("[ring", "[{type: ring, name: hoop}"))
    after = contents(finished)
    assert after["network"][0] == "hoop" and runs_in(finished, "replicas") == [400, 0]
    assert (after["f_mean"] == before[[1, 0, 3, 2]]).all()


@pytest.mark.parametrize("experiment, arguments, named", [
    (GRID + "seed: 2", [], "seed differs: 1 in the file, 2 now"),
    (GRID, ["--set", "seed=3"], "seed differs"),
    (GRID.replace("end: 50", "end: 60"), [], "t = 50 in the file is t = 60 now"),
    (GRID.replace("points: 6", "points: 7"), [], "number of sample times"),
    (GRID.replace("100", "99"), [], "reached 100 replicas, and `replicas` is now 99"),
    (GRID.replace("[0, 0.1]", "[0, 0.2]"), [], "100 replicas of the cell ring, M = 20.*r = 0.1"),
    (GRID + "keep: 1", [], "`keep` differs"),
    (GRID, ["--shard", "0/2"], "shard differs: none in the file, 0/2 now"),
    (GRID.replace("100", "50") + "precision: {f_sem: 0.1, max_replicas: 999}", [], "dropped"),
], ids=range(9))
def test_a_difference_is_named_and_the_file_is_left(bassir, finished, experiment, arguments, named):
    before = finished.read_bytes()
    bassir.write("out.yaml", experiment)
    assert re.search(named, bassir("run", "out.yaml", *arguments, code=2).stderr)
    assert finished.read_bytes() == before
    bassir("run", "out.yaml", *arguments, "--overwrite")
    assert len(runs_in(finished, "replicas")) == 1 and finished.read_bytes() != before


def test_a_changed_input_file_is_named(bassir, finished):
    bassir.write("edges.txt", "1 2\n2 3\n3 4\n")
    assert "input file edges.txt differs" in bassir("run", "out.yaml", code=2).stderr


def test_any_file_that_gives_the_same_graph_will_do(bassir, finished):
    bassir.write("edges.txt", "# reordered\n3 2\n2 1\n")
    more = GRID.replace("100", "150")
    assert runs_in(bassir.run(more), "replicas") == [400, 200]
    assert_same_bits(finished, bassir.run(more, name="fresh"))


def test_a_cell_that_release_1_0_rounded_too_coarsely_is_flagged_and_never_extended(bassir):
    rare = ("replicas: 64\ntime: [1e8]\nheterogeneity: {distribution: lognormal}\n"
            "grid: {network: complete, M: 10, p: 1e-9, q: 2, r: 1, eta: [0, 0.5]}\n")
    path = bassir.run(rare)
    assert bassir("check", path, code=None).stderr == ""
    with h5py.File(path, "r+") as file:
        assert file.attrs["stream_version"] == 2
        file.attrs.modify("stream_version", 1)
    for command in ["check"], ["export"], ["merge", "-o", "copy.h5"]:
        assert re.search("1 cell may be wrong.*cell 1 ", bassir(*command, path, code=None).stderr)
    assert re.search("stream version.*eta = 0.5", bassir("run", "out.yaml", code=2).stderr)
    with h5py.File(bassir.run(rare.replace("[0, 0.5]", "0"), name="plain")) as file:
        assert file.attrs["stream_version"] == 1  # so that release 1.0 may go on with it


def test_another_stream_version_is_named(bassir, finished):
    with h5py.File(finished, "r+") as file:
        file.attrs.modify("stream_version", 999)
    assert "stream version differs: 999" in bassir("run", "out.yaml", code=2).stderr


def test_a_looser_precision_would_drop_work(bassir):
    target = one_cell(16, M=20) + "precision: {f_sem: %g, max_replicas: 1e5}"
    bassir.run(target % 0.01)
    bassir.write("out.yaml", target % 0.02)
    assert "`precision` was f_sem = 0.01" in bassir("run", "out.yaml", code=2).stderr


@pytest.mark.parametrize("replicas, code", [(1150, 2), (100, 2), (960, 0), (1200, 0), (1300, 0)])
def test_a_higher_minimum_under_precision_gives_fresh_bits_or_is_refused(bassir, replicas, code):
    target = ("replicas: %d\nprecision: {f_sem: 0.002, max_replicas: 1e5}\n"
              "grid: {network: ring, M: 100, p: 0.01, q: 0.1, r: 0.1}")
    path = bassir.run(target % 64)
    assert replicas_in(path) == 1200
    answer = bassir("run", bassir.write("out.yaml", target % replicas), code=code)
    if code == 0:
        assert_same_bits(path, bassir.run(target % replicas, name="fresh"))
    else:
        assert f"never examined at {replicas}" in answer.stderr and replicas_in(path) == 1200


def test_a_file_that_is_not_ours_is_kept(bassir):
    experiment = bassir.write("out.yaml", one_cell(16))
    thesis = bassir.write("out.h5", "my thesis")
    assert "--overwrite" in bassir("run", experiment, code=2).stderr
    assert thesis.read_text() == "my thesis"
    bassir("run", experiment, "-o", experiment, "--overwrite", code=2)
    assert experiment.read_text() == one_cell(16)


@pytest.mark.parametrize("option, value", [
    ("--threads", 0), ("--threads", 10**6), ("--walltime", "90"), ("--checkpoint-every", -1),
    ("--checkpoint-every", "nan"), ("--shard", "2/2")])
def test_a_bad_option_is_named_before_any_work(bassir, option, value):
    bassir.write("out.yaml", one_cell(16))
    assert option in bassir("run", "out.yaml", f"{option}={value}", code=2).stderr
    assert os.listdir(bassir.folder) == ["out.yaml"]


def test_a_closed_log_does_not_end_the_run(bassir):
    reader, writer = os.pipe()
    os.close(reader)
    process, _ = start_endless(bassir, stderr=writer)
    os.close(writer)
    process.send_signal(signal.SIGTERM)
    assert ending(process)[0] == 75 and replicas_in(bassir.folder / "out.h5") > 0
