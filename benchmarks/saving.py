"""Measures how busy a second rank stays while rank 0 saves."""

import subprocess
import time
from dataclasses import replace
from pathlib import Path

from measure import Bench, Case, header, row

GRID = Case("", 10**6, rates={name: {"linspace": {"from": 0.05, "to": 0.15, "count": 100}}
                              for name in ("q", "r")})
ONE_CELL = Case("", 10**9)
SECONDS = 30


def working_seconds(pid: int) -> float:
    """Its threads' time on a core or waiting for one, since the save needs a core too."""
    total = 0
    for task in Path(f"/proc/{pid}/task").iterdir():
        running, waiting, _ = (task / "schedstat").read_text().split()
        total = max(total, int(running) + int(waiting))  # the one that simulates has the most
    return total / 1e9


def watch(bench: Bench, case: Case, wrapper: str) -> tuple[float, float]:
    """The seconds that a save takes, and the part of them in which rank 1 works."""
    folder = bench.scratch
    (folder / "saving.yaml").write_text(case.experiment())
    (folder / "saving.h5").unlink(missing_ok=True)
    script = ('if [ "$OMPI_COMM_WORLD_RANK" = 1 ]; then echo $$ >rank-1; exec "$@"; fi; '
              f'exec {wrapper} "$@"')
    process = subprocess.Popen(
        ["mpirun", "-np", "2", "--bind-to", "none", "sh", "-c", script, "sh",
         str(bench.programs.resolve() / "bassir"), "run", "saving.yaml", "--threads", "1",
         "--checkpoint-every", "1", "--walltime", f"{3 * SECONDS}s", "--quiet"],
        cwd=folder, stderr=subprocess.DEVNULL)
    while not (folder / "saving.h5").exists():
        if process.poll() is not None:
            raise subprocess.CalledProcessError(process.returncode, process.args)
        time.sleep(0.1)
    pid = int((folder / "rank-1").read_text())
    saves, saving, working = set(), 0.0, 0.0
    before = start = time.perf_counter()
    worked = working_seconds(pid)
    while before < start + SECONDS:
        time.sleep(0.05)
        now, total = time.perf_counter(), working_seconds(pid)
        if copies := set(folder.glob(".saving.h5.tmp-*")):
            saves |= copies
            saving, working = saving + now - before, working + total - worked
        before, worked = now, total
    subprocess.run(["kill", "-USR1", str(pid)], check=True)
    process.wait()
    return saving / len(saves), working / saving


def report(bench: Bench) -> None:
    header("case", "seconds for a save", "rank 1 works meanwhile")
    slow_disk = ("strace --seccomp-bpf -f -o /dev/null -e trace=fsync "
                 "-e inject=fsync:delay_exit=3000000")
    for case, wrapper in ((replace(GRID, name="10,000 cells"), ""),
                          (replace(ONE_CELL, name="one cell, and fsync takes 3 s"), slow_disk)):
        seconds, busy = watch(bench, case, wrapper)
        row(case.name, f"{seconds:.1f}", f"{busy:.0%}")
