"""SIGKILL at random moments loses nothing. For the long campaign, set BASSIR_KILLS=200."""

import os
import random
import signal
import time

from harness import assert_same_bits
from watching import ending, is_alive, ranks_under, replicas_in, wait_for

KILLS = int(os.environ.get("BASSIR_KILLS", 12))
SEED = int(os.environ.get("BASSIR_KILL_SEED", 1))
EXPERIMENT = """
replicas: 15000
keep: 1
time: {end: 100, points: 21}
causes: true
size_times: [40]
baseline: {M: 100}
grid:
  - {network: [ring, scale-free, complete], M: [100, 2000], p: 0.01, q: 0.1, r: 0.1}
  - network: [ring, scale-free]
    M: [100, 500]
    p: 0.01
    q: 0.1
    population: {segments: [{name: eager, share: 10%, p_factor: 5}, {name: others}]}
"""


def run_and_kill(bassir, draw, done, ranks):
    """Returns whether the kill came before the run's end."""
    lock = bassir.folder / "work/.out.h5.lock"
    before = lock.exists() and lock.stat().st_mtime_ns
    process = bassir.start("run", "grid.yaml", "-o", "work/out.h5", "--checkpoint-every", 0.001,
                           "--threads", draw.choice([1, 2]), ranks=ranks,
                           env={"OMPI_MCA_odls_base_sigkill_timeout": "0"})

    def has_the_lock():
        try:
            return lock.stat().st_mtime_ns != before
        except FileNotFoundError:
            return False

    wait_for(lambda: process.poll() is not None or has_the_lock())
    pids = ranks_under(process.pid) if ranks else [process.pid]
    if draw.random() < 0.5:  # so that the work goes on, however slow the machine
        path = lock.with_name("out.h5")
        wait_for(lambda: process.poll() is not None or replicas_in(path) > done)
    time.sleep(draw.uniform(0, 0.15))
    if process.poll() is None and pids:
        try:
            os.kill(draw.choice(pids), signal.SIGKILL)
        except ProcessLookupError:
            pass
    code, stderr = ending(process)
    assert code in (0, -9, 9, 137), stderr
    wait_for(lambda: not any(map(is_alive, pids)))
    return code != 0


def test_kills_of_processes_and_of_ranks(bassir):
    unbroken = bassir.run(EXPERIMENT, name="grid")
    work = bassir.folder / "work"
    work.mkdir()
    path = work / "out.h5"
    draw = random.Random(SEED)
    kills = kills_with_progress = done = 0
    while kills < KILLS:
        killed = run_and_kill(bassir, draw, done, ranks=draw.choice([None, None, 2, 3]))
        if not killed:
            assert_same_bits(path, unbroken)
            path.unlink()
            done = 0
            continue
        kills += 1
        if path.exists():
            assert bassir("status", path, code=None).returncode in (0, 75)
        assert replicas_in(path) >= done
        kills_with_progress += replicas_in(path) > done
        done = replicas_in(path)
        assert len(os.listdir(work)) <= 3  # the result, its lock and one half-written successor

    assert kills_with_progress > 0
    bassir("run", "grid.yaml", "-o", path)
    assert_same_bits(path, unbroken)
    assert os.listdir(work) == ["out.h5"]
