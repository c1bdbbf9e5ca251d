"""What `run` and `plan` print, and when `run` goes on with a file or refuses to."""

import os
import pty
import re
import signal

import h5py
import pytest

from harness import contents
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


def test_another_stream_version_is_named(bassir, finished):
    with h5py.File(finished, "r+") as file:
        file.attrs.modify("stream_version", 999)
    assert "stream version differs: 999" in bassir("run", "out.yaml", code=2).stderr


def test_a_looser_precision_would_drop_work(bassir):
    target = one_cell(16, M=20) + "precision: {f_sem: %g, max_replicas: 1e5}"
    bassir.run(target % 0.01)
    bassir.write("out.yaml", target % 0.02)
    assert "`precision` was f_sem = 0.01" in bassir("run", "out.yaml", code=2).stderr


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


def planned(bassir, experiment):
    table, totals = bassir("plan", bassir.write("out.yaml", experiment)).stdout.split("\n\n")
    return table.splitlines()[1:], dict(re.findall(r"(.*?): +(.*)", totals))


def test_plan_lists_the_cells_and_writes_nothing(bassir):
    bassir.write("edges.txt", "1 2\n2 3\n")
    rows, totals = planned(bassir, GRID)
    assert [row.split()[0] for row in rows[:2]] == ["ring", "ring"] and len(rows) == 4
    assert totals["replicas"] == "400" and float(totals["core-hours"].split()[0]) > 0
    assert sorted(os.listdir(bassir.folder)) == ["edges.txt", "out.yaml"]
    size = float(totals["file size"].split(" KiB")[0]) * 1024
    assert 0.5 < size / bassir.run(GRID).stat().st_size < 2
    bassir("plan", "out.yaml", "--set", "replicas=many", code=2)


def test_plan_foresees_where_precision_stops(bassir):
    experiment = one_cell(16, M=200) + "precision: {f_sem: 0.001, max_replicas: 1e7}"
    foreseen = int(planned(bassir, experiment)[1]["replicas"].split(",")[0])
    assert 0.5 < foreseen / replicas_in(bassir.run(experiment)) < 2


def test_plan_needs_no_room_for_a_huge_cell(bassir):
    assert "GiB" in planned(bassir, one_cell(16, M="1e9"))[1]["memory per rank"]
