"""The brief view, and who gets it."""

import subprocess

import pytest

import terminal

TREES = "replicas: 4096\ngrid: {network: [comb, lattice-2d], M: 1e4, p: 0.01, q: 0.1}\n"


def on_terminal(bassir, *arguments, code=3, env=None, **options):
    shown, ended_with = terminal.shown_by(lambda end: bassir.start(
        *arguments, stdout=end, env={"TERM": "xterm", "NO_COLOR": "", **(env or {})}, **options))
    assert ended_with == code, shown
    return shown


def test_a_terminal_gets_the_brief_view_and_a_pipe_the_full_one(bassir):
    result = bassir.run(TREES).name
    brief, full = (bassir("check", result, view, code=3).stdout for view in ("--brief", "--full"))
    assert "Answer: The conjectured lower bound fails" in brief and "position" in full
    assert bassir("check", result, code=3).stdout == bassir("run", "out.yaml").stdout == full
    assert bassir("run", "out.yaml", "--brief").stdout == brief
    assert "\033[31m" in on_terminal(bassir, "check", result)
    for plain in ({"NO_COLOR": "1"}, {"TERM": "dumb"}):
        assert on_terminal(bassir, "check", result, env=plain) == brief
    assert on_terminal(bassir, "check", result, "--full") == full
    assert on_terminal(bassir, "check", result, "--json").startswith("{")


def test_under_mpirun_the_view_follows_the_launcher_s_output(bassir):
    bassir.run(TREES)
    piped = bassir("run", "out.yaml", ranks=2).stdout
    assert "position" in piped and "\033" not in piped
    assert "\033" not in bassir("run", "out.yaml", "--brief", ranks=2).stdout
    assert "Answer:" in on_terminal(bassir, "run", "out.yaml", code=0, ranks=2)


def test_a_large_grid_fits_one_screen(bassir):
    result = bassir.run("""
replicas: 64
time: {end: 100, points: 5}
grid: {network: [ring, comb, star, spider, complete], M: [4, 16, 100], p: [0.01, 0.02], q: 0.1,
       r: {linspace: {from: 0, to: 0.3, count: 10}}, eta: [0, 0.25, 0.5, 1]}""")
    lines = bassir("check", result, "--brief", code=None).stdout.splitlines()
    assert lines[0] == "1200 cells of 64 replicas, with q = 0.1"
    assert len(lines) <= 50 and max(map(len, lines)) <= 100


@pytest.mark.parametrize("name", ["-x.h5", "it's $(touch made) *.h5"])
def test_the_next_command_names_the_file_and_nothing_else(bassir, name):
    bassir.run("replicas: 32\ngrid: {network: ring, M: 50, p: 0.01, q: 0.1}").rename(
        bassir.folder / name)
    command = bassir("check", "--brief", "--", name).stdout.splitlines()[-1]
    words = subprocess.check_output(["sh", "-c", "printf '%s\\n' " + command], cwd=bassir.folder,
                                    text=True).splitlines()
    assert words == ["bassir-plot", "./" + name if name[0] == "-" else name]


@pytest.mark.parametrize("views", [("--brief", "--full"), ("--json", "--brief")])
def test_two_views_are_refused(bassir, views):
    assert "excludes" in bassir("check", "any.h5", *views, code=2).stderr
