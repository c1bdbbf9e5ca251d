"""Failures end the whole job with their message and harm no result; launch mistakes are named."""

import fcntl
import os
import re
import resource
import shutil
from pathlib import Path
from time import sleep

import h5py
import pytest

from harness import BINARY, MPIEXEC, assert_same_bits, mpirun_options
from watching import (ENDLESS, SANITIZED, assert_goes_on_to_the_same_bits, ending, limits_memory,
                      one_cell, replicas_in, runs_in, start_endless, wait_for)

CORES = sorted(os.sched_getaffinity(0))
open_mpi = pytest.mark.skipif(not mpirun_options(), reason="these are the ways of Open MPI")


@limits_memory
def test_an_error_on_one_rank_ends_the_job(bassir):
    redrawn = one_cell(ENDLESS, M="1e5", network="scale-free")
    process, pids = start_endless(bassir, ranks=3, experiment=redrawn,
                                  env={"MALLOC_MMAP_THRESHOLD_": "65536"})
    resource.prlimit(pids[2], resource.RLIMIT_DATA, (1, 1))
    code, stderr = ending(process)
    assert code == 1 and "error: rank 2: out of memory" in stderr
    assert replicas_in(bassir.folder / "out.h5") > 0


def test_bad_input_on_one_rank_ends_the_job_before_the_work(bassir):
    bassir.write("out.yaml", one_cell(16))
    # Not with two programs on mpirun's command line, on which Debian 13's Open MPI crashes.
    script = '[ "${PMIX_RANK:-$PMI_RANK}" = 0 ] || export BASSIR_SIMD=mmx; exec "$0" run out.yaml'
    stderr = bassir("-c", script, BINARY, program="sh", ranks=2, code=2).stderr
    assert re.search("rank 1 on .*BASSIR_SIMD", stderr)
    assert os.listdir(bassir.folder) == ["out.yaml"]


def test_a_bad_experiment_is_reported_once(bassir):
    bassir.write("out.yaml", one_cell("many"))
    assert bassir("run", "out.yaml", ranks=3, code=2).stderr.count("bassir: error") == 1


@pytest.mark.parametrize("output", ["missing/out.h5", ".", "/proc/out.h5"])
def test_an_unwritable_output_is_found_before_the_work(bassir, output):
    bassir.write("out.yaml", one_cell(ENDLESS))
    assert f"cannot write {output}" in bassir("run", "out.yaml", "-o", output, code=2).stderr


@pytest.fixture
def small_disk(bassir):
    """A file system of 1 MiB at disk/, in a mount namespace of its own: the arguments of nsenter
    that enter it, and the path by which the test sees it."""
    if os.geteuid() != 0:
        pytest.skip("mounting a file system needs root")
    (bassir.folder / "disk").mkdir()
    holder = bassir.start("--mount", "sh", "-c", "mount -t tmpfs -o size=1m none disk && echo up "
                          "&& exec sleep 600", program="unshare")
    if not holder.stdout.readline():
        pytest.skip(f"this host allows no mounts: {ending(holder)[1]}")
    enter = ["nsenter", "--mount", "--root", "--wd", f"--target={holder.pid}"]
    return enter, Path(f"/proc/{holder.pid}/cwd/disk")


@pytest.mark.parametrize("ranks", [None, 2])
def test_a_full_disk_keeps_the_last_checkpoint(bassir, small_disk, ranks):
    enter, disk = small_disk
    bassir.write("out.yaml", one_cell(ENDLESS))
    process = bassir.start(*enter[1:], BINARY, "run", "out.yaml", "-o", "disk/out.h5",
                           "--checkpoint-every", 0.02, program=enter[0], ranks=ranks)

    def saved():
        return (disk / "out.h5").exists() and replicas_in(
            Path(shutil.copyfile(disk / "out.h5", bassir.folder / "out.h5")))

    before = wait_for(saved, process)
    with open(disk / "filler", "wb", buffering=0) as filler:
        while process.poll() is None:
            try:
                filler.write(bytes(1 << 20))
            except OSError:
                sleep(0.005)
    code, stderr = ending(process)
    assert code == 1 and "cannot write disk/out.h5: No space left on device" in stderr
    assert sorted(os.listdir(disk)) == ["filler", "out.h5"] and saved() >= before
    assert_goes_on_to_the_same_bits(bassir, bassir.folder / "out.h5")


def test_a_second_writer_is_refused_and_a_killed_one_leaves_no_lock(bassir):
    first, _ = start_endless(bassir, "--checkpoint-every", 0.02)
    for arguments in [[], ["--overwrite"]]:
        assert f"process {first.pid}" in bassir("run", "out.yaml", *arguments, code=2).stderr
    wait_for(lambda: replicas_in(bassir.folder / "out.h5"), first)
    first.kill()
    first.wait()
    assert_goes_on_to_the_same_bits(bassir, bassir.folder / "out.h5")
    assert not list(bassir.folder.glob(".*"))


needs_strace = pytest.mark.skipif(SANITIZED or not shutil.which("strace"),
                                  reason="needs strace, no sanitizer")


def run_with_faults(bassir, *faults, code=0):
    """Runs out.yaml with system calls on its lock file that answer as on another file system."""
    injected = [f"--inject={fault}" for fault in faults]
    # With -D the run itself is our child, so it ends with the test.
    return bassir("-f", "-D", "-o", os.devnull, "-P", bassir.folder / ".out.h5.lock", *injected,
                  BINARY, "run", "out.yaml", program="strace", code=code)


@needs_strace
@pytest.mark.parametrize("error", ["ENOLCK", "ENOSYS"])
def test_a_file_system_without_locks(bassir, error):
    others = [bassir.write(name, "") for name in (".out.h5.lock", ".out.h5.tmp-12345678")]
    for replicas in (50, 100):
        bassir.write("out.yaml", one_cell(replicas))
        assert "has no locks" in run_with_faults(bassir, f"flock,fcntl:error={error}").stderr
    assert all(path.exists() for path in others)
    assert_same_bits(bassir.folder / "out.h5", bassir.run(one_cell(100), name="plain"))


@needs_strace
@pytest.mark.parametrize("faults", [
    ["flock:retval=0"],  # GPFS, from another node
    ["flock:error=EBADF:when=1", "openat:error=EACCES:when=1"],  # NFS, for another user
], ids=["gpfs", "nfs"])
def test_the_lock_holds_where_flock_does_not(bassir, faults):
    first, _ = start_endless(bassir)
    assert "another bassir is writing" in run_with_faults(bassir, *faults, code=2).stderr
    assert (bassir.folder / ".out.h5.lock").exists()
    first.kill()
    first.wait()
    bassir.write("out.yaml", one_cell(16))
    (bassir.folder / "out.h5").unlink()
    assert "warning" not in run_with_faults(bassir, *faults).stderr


def test_the_lock_of_release_1_0_is_respected(bassir):
    with open(bassir.folder / ".out.h5.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        bassir.run(one_cell(16), code=2)


def test_a_notebook_that_holds_the_file_open_disturbs_nothing(bassir):
    path = bassir.run(one_cell(50))
    with h5py.File(path, "r") as notebook:
        bassir.run(one_cell(2000), "--checkpoint-every", 0)
        assert notebook["replicas"][0] == 50
    assert_same_bits(path, bassir.run(one_cell(2000), name="plain"))


def with_memory(mebibytes):
    return {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_DATA, (mebibytes << 20,) * 2)}


@limits_memory
def test_short_memory_falls_back_to_the_same_bits(bassir):
    experiment = bassir.write("out.yaml", one_cell(17, M="4e5"))
    stderr = bassir("run", experiment, "--threads", 2, **with_memory(80)).stderr
    assert re.search("memory is short.*one replica at a time", stderr)
    assert_same_bits(bassir.folder / "out.h5", bassir.run(experiment.read_text(), name="roomy"))

    stderr = bassir("run", experiment, "--threads", 2, "-o", "one.h5", **with_memory(180)).stderr
    assert "Using 1 thread;" in stderr and runs_in(bassir.folder / "one.h5", "threads") == [1]


@limits_memory
@pytest.mark.parametrize("options, source", [
    (with_memory(200), "ulimit -d"),
    ({"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_AS, (1 << 30,) * 2)}, "ulimit -v"),
    ({"env": {"SLURM_MEM_PER_NODE": "200"}}, "the Slurm job's memory")])
def test_too_little_memory_is_refused_with_the_amount(bassir, options, source):
    bassir.write("out.yaml", one_cell(16, M="1e8"))
    stderr = bassir("run", "out.yaml", code=2, **options).stderr
    assert re.search(rf"would need [\d.]+ GiB, and {source} leaves", stderr)
    assert os.listdir(bassir.folder) == ["out.yaml"]


def plain_mpirun(bassir, ranks, *arguments):
    bassir.write("out.yaml", one_cell(64))
    return bassir("-np", ranks, BINARY, "run", "out.yaml", *arguments, program=MPIEXEC).stderr


@open_mpi
def test_threads_that_mpirun_pins_to_one_core(bassir):
    stderr = plain_mpirun(bassir, 1, "--threads", 4)
    assert re.search("warning: threads are pinned.*--bind-to none", stderr)


@pytest.mark.skipif(len(CORES) < 2, reason="needs two cores")
def test_oversubscribed_cores(bassir):
    two_cores = {"preexec_fn": lambda: os.sched_setaffinity(0, CORES[:2])}
    bassir.write("out.yaml", one_cell(64))
    stderr = bassir("run", "out.yaml", "--threads", 2, ranks=2, **two_cores).stderr
    assert re.search("warning: cores are oversubscribed: 2 ranks with 4 threads.*--threads", stderr)
    stderr = bassir("run", "out.yaml", "--overwrite", ranks=2, **two_cores).stderr
    assert "warning" not in stderr and "2 ranks of 1 thread" in stderr


@pytest.mark.parametrize("variables", [{"OMP_NUM_THREADS": "3"},
                                       {"OMP_NUM_THREADS": "3,1", "OMP_PROC_BIND": "true"}])
def test_omp_num_threads(bassir, variables):
    assert runs_in(bassir.run(one_cell(64), env=variables), "threads") == [3]


@open_mpi
def test_the_launcher_of_another_mpi_library(bassir):
    bassir.write("out.yaml", one_cell(64))
    hydra = {"PMI_SIZE": "4", "PMI_RANK": "1"}
    assert "4 unconnected copies" in bassir("run", "out.yaml", env=hydra, code=2).stderr
    bassir("run", "out.yaml", env={**hydra, "BASSIR_MPI": "off"})


def test_an_empty_environment(bassir):
    bassir("-i", BINARY, "run", bassir.write("out.yaml", one_cell(64)), program="env")


@limits_memory
def test_a_run_that_passes_the_memory_check_does_not_run_out(bassir):
    """The shortlist's arrays grow as the run goes on, which must leave no holes in the heap."""
    bassir.write("out.yaml",
                 "replicas: 32\nresample: {network: false}\ntime: {end: 50, points: 6}\n"
                 "grid: {network: {type: erdos-renyi, mean_degree: 30}, M: 2e5, p: 0.01, q: 0.1,"
                 " r: [0.1, 0.2], eta: 0.5}")
    for _ in range(4):
        bassir("-c", 'ulimit -v 375000 && exec "$0" run out.yaml --threads 1 --overwrite', BINARY,
               program="bash")
