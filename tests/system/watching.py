"""Watches runs that are under way, by what they do and never by the clock."""

import os
import re
import sys
import time
from pathlib import Path

import h5py
import pytest

from harness import BINARY, TIMEOUT, assert_same_bits

ENDLESS = 4_000_000_000
SANITIZED = "BASSIR_SANITIZE" in os.environ
limits_memory = pytest.mark.skipif(SANITIZED, reason="sanitizers need unlimited memory")


def one_cell(replicas, M=2000, network="ring"):
    return (f"replicas: {replicas}\ntime: {{end: 100, points: 11}}\n"
            f"grid: {{network: {network}, M: {M}, p: 0.01, q: 0.1, r: 0.1, eta: 0.5}}\n")


def wait_for(condition, process=None):
    """Returns the condition's first true value. Fails if the process ends before that."""
    end = time.monotonic() + TIMEOUT
    while not (value := condition()):
        assert process is None or process.poll() is None, process.communicate()
        assert time.monotonic() < end, "waited in vain"
        time.sleep(0.01)
    return value


def replicas_in(path):
    if not path.exists():
        return 0
    with h5py.File(path, "r") as file:
        return int(file["replicas"][()].sum())


def runs_in(path, column):
    with h5py.File(path, "r") as file:
        return file["runs"][column][()].tolist()


def count_beyond(path):
    """A number of replicas that takes in all that the file has done, and some more."""
    with h5py.File(path, "r") as file:
        return int(file["done/end"][()].max()) + 100


def stat_of(folder):
    """The fields of a process's or thread's stat file from the state on, or None if it is gone."""
    try:
        return Path(folder, "stat").read_text().rsplit(")", 1)[1].split()
    except (FileNotFoundError, ProcessLookupError):
        return None


def cpu_seconds(pid, thread=None):
    fields = stat_of(f"/proc/{pid}/task/{thread}" if thread else f"/proc/{pid}")
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def is_alive(pid):
    fields = stat_of(f"/proc/{pid}")
    return fields is not None and (fields[0] != "Z" or int(fields[17]) > 1)


def descendants(pid):
    parents = {int(folder.name): int(fields[1]) for folder in Path("/proc").glob("[0-9]*")
               if (fields := stat_of(folder))}
    found = [pid]
    for parent in found:
        found += [child for child in parents if parents[child] == parent]
    return found[1:]


def ranks_under(pid):
    """The process ids of the ranks that a launcher has started so far, in their order."""
    ranks = {}
    for child in descendants(pid):
        try:
            if Path(f"/proc/{child}/comm").read_text() != "bassir\n":
                continue
            variables = Path(f"/proc/{child}/environ").read_bytes().split(b"\0")
        except (FileNotFoundError, ProcessLookupError):
            continue
        for name, _, value in (variable.partition(b"=") for variable in variables):
            if name in (b"PMIX_RANK", b"PMI_RANK"):
                ranks[int(value)] = child
    return [ranks[rank] for rank in sorted(ranks)]


def wait_until_working(pids, process=None):
    """Returns once each process has simulated for a while, which its main thread never does."""
    for pid in pids:
        wait_for(lambda: cpu_seconds(pid) - cpu_seconds(pid, pid) > 0.3, process)


def start_endless(bassir, *arguments, ranks=None, experiment=one_cell(ENDLESS), **options):
    """Starts out.h5, and returns the process and the ids of its ranks once all are at work."""
    process = bassir.start("run", bassir.write("out.yaml", experiment), "--threads", 1, *arguments,
                           ranks=ranks, **options)
    if ranks:
        wait_for(lambda: len(ranks_under(process.pid)) == ranks, process)
    pids = ranks_under(process.pid) if ranks else [process.pid]
    wait_until_working(pids, process)
    return process, pids


def ending(process):
    """The exit code and the standard error."""
    stderr = process.communicate(timeout=TIMEOUT)[1]
    return process.returncode, stderr


def assert_goes_on_to_the_same_bits(bassir, path, **options):
    """Finishes a stopped `one_cell` run, which must keep its work."""
    kept, replicas = replicas_in(path), count_beyond(path)
    bassir.run(one_cell(replicas), "-o", path, name="again", **options)
    assert runs_in(path, "replicas")[-1] == replicas - kept
    assert_same_bits(path, bassir.run(one_cell(replicas), name="unbroken"))


def planned(bassir, experiment, *options):
    answer = bassir("plan", bassir.write("out.yaml", experiment), *options)
    table, totals = answer.stdout.split("\n\n")
    return table.splitlines()[1:], dict(re.findall(r"(.*?): +(.*)", totals))


def used(bassir, *options):
    """The processor seconds and the peak MiB of a run on one thread."""
    # A child's peak starts at that of its parent, so a small program must stand between.
    script = ("import os, sys\n"
              "_, status, used = os.wait4(os.spawnv(os.P_NOWAIT, sys.argv[1], sys.argv[1:]), 0)\n"
              "print(used.ru_utime + used.ru_stime, used.ru_maxrss / 1024)\n"
              "sys.exit(status != 0)")
    answer = bassir("-Sc", script, BINARY, "run", "out.yaml", "--threads", 1, *options,
                    program=sys.executable)
    return [float(number) for number in answer.stdout.split()[-2:]]
