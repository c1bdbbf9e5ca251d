"""The job scripts under a real Slurm give the bits of one plain process."""

import os
import re
import shlex
import signal
import sys
from pathlib import Path

import pytest

import slurm
import terminal
from harness import BINARY, ROOT, assert_same_bits, mpirun_options
from slurm import SUBMIT, logs, submit
from watching import (ENDLESS, count_beyond, one_cell, replicas_in, runs_in, wait_for,
                      wait_until_working)

GRID = one_cell(1003, M=[100, 500], network="[ring, scale-free]")
# mpirun, but srun on Debian 13. The mpirun of Open MPI 5 cannot reach a second node over loopback.
USUAL = ""
open_mpi = pytest.mark.skipif(not mpirun_options(), reason="these are the ways of Open MPI")


def test_a_job_on_two_nodes(cluster, bassir):
    [job] = submit(cluster, bassir, GRID, "--nodes=2", "--ntasks=4", "--cpus-per-task=2")
    assert cluster.end_state(job) == "COMPLETED", logs(bassir)
    path = bassir.folder / "out.h5"
    assert (runs_in(path, "ranks"), runs_in(path, "slurm_job_id")) == ([4], [job.encode()])
    assert_same_bits(path, bassir.run(GRID, name="plain"))


@pytest.mark.parametrize("launcher, nodes",
                         [(USUAL, 2), pytest.param("srun", 1, marks=open_mpi)])
def test_a_job_that_is_signalled_requeued_and_finished(cluster, bassir, launcher, nodes):
    path = bassir.folder / "out.h5"
    [job] = submit(cluster, bassir, one_cell(ENDLESS), f"--nodes={nodes}", "--ntasks=2",
                   env={"BASSIR_LAUNCHER": launcher})
    wait_until_working(cluster.ranks(2))
    cluster("scancel", "--batch", "--signal=USR1", job)
    assert cluster.state_after(job, "RUNNING", "COMPLETING") == "PENDING", logs(bassir)
    kept, replicas = replicas_in(path), count_beyond(path)

    # No user would, but only so can a job be sure to be running first and to end then.
    [frozen] = bassir.folder.glob(".bassir-frozen-*")
    frozen.write_text(frozen.read_text().replace(str(ENDLESS), str(replicas)))
    # A node refuses a job in the very second in which it revoked its credential.
    cluster("scontrol", "update", f"JobId={job}", "StartTime=now+2")
    assert cluster.end_state(job) == "COMPLETED", logs(bassir)
    assert runs_in(path, "replicas") == [kept, replicas - kept]
    assert re.search("starting.*stopped: SIGUSR1.*resuming.*finished", logs(bassir), re.DOTALL)
    assert "same command" not in logs(bassir)
    assert_same_bits(path, bassir.run(one_cell(replicas), name="plain"))


def test_a_job_stops_before_its_limit_and_requeues_itself(cluster, bassir):
    bassir.write("out.yaml", one_cell(ENDLESS))
    # The job's minute is cut to seconds before the script starts.
    script = ('scontrol update JobId=${SLURM_ARRAY_JOB_ID}_1 '
              'EndTime=$(date -d "+5 seconds" +%FT%T); '
              f'exec bash "{ROOT}/jobs/array.sbatch" out.yaml 2 --threads 1')
    job = cluster("sbatch", "--parsable", "--array=1", "--time=1", "--wrap", script,
                  cwd=bassir.folder, env={"BASSIR_JOBS": str(ROOT / "jobs")}).stdout.strip()
    wait_for(lambda: "Requeuing" in logs(bassir) or "error" in logs(bassir))
    assert "stopped: the Slurm job's time limit" in logs(bassir)
    assert cluster.state_after(job, "RUNNING", "COMPLETING") == "PENDING"


def test_a_job_whose_limit_gains_nothing_fails_and_is_not_requeued(cluster, bassir):
    bassir.write("out.yaml", one_cell(16, M="2e7").replace("eta", "r_nl"))
    script = ('scontrol update JobId=$SLURM_JOB_ID EndTime=$(date -d "+10 seconds" +%FT%T); '
              f'exec bash "{ROOT}/jobs/run.sbatch" out.yaml --threads 1')
    job = cluster("sbatch", "--parsable", "--time=1", "--wrap", script,
                  cwd=bassir.folder).stdout.strip()
    assert cluster.end_state(job) == "FAILED", logs(bassir)
    assert "nothing was gained" in logs(bassir) and "Requeuing" not in logs(bassir)


@pytest.mark.parametrize("env", [{}, {"SQUEUE_STATES": "PD,R"}, {"SQUEUE_USERS": "no such user"}])
def test_a_cancelled_job_saves_and_stays_cancelled(cluster, bassir, env):
    [job] = submit(cluster, bassir, one_cell(ENDLESS), env=env)
    wait_until_working(cluster.ranks(1))
    cluster("scancel", job)
    assert cluster.end_state(job) == "CANCELLED"
    assert replicas_in(bassir.folder / "out.h5") > 0 and "Requeuing" not in logs(bassir)


def test_a_job_that_cannot_reach_slurm_does_not_requeue(cluster, bassir):
    bassir.write("out.yaml", one_cell(ENDLESS))
    script = (f'SLURM_CONF=/dev/null exec bash "{ROOT}/jobs/run.sbatch" out.yaml --walltime 1s')
    job = cluster("sbatch", "--parsable", "--wrap", script, cwd=bassir.folder).stdout.strip()
    assert cluster.end_state(job) == "FAILED"
    assert "does not say whether" in logs(bassir) and "Requeuing" not in logs(bassir)


@open_mpi
def test_a_killed_rank_fails_the_job_under_srun(cluster, bassir):
    [job] = submit(cluster, bassir, one_cell(ENDLESS), "--nodes=1", "--ntasks=2",
                   env={"BASSIR_LAUNCHER": "srun"})
    pids = cluster.ranks(2)
    wait_until_working(pids)
    os.kill(pids[1], signal.SIGKILL)
    assert cluster.end_state(job) == "FAILED", logs(bassir)


def test_an_array_with_its_merge_under_an_awkward_name(cluster, bassir):
    name = "my $(touch run) 50% [a];b"
    _, merge = submit(cluster, bassir, GRID, "--shards", 3, "--set", "seed=5", name=name)
    assert cluster.end_state(merge) == "COMPLETED", logs(bassir)
    assert_same_bits(bassir.folder / f"{name}.h5", bassir.run(GRID + "seed: 5", name="plain"))
    assert not (bassir.folder / "run").exists()
    assert submit(cluster, bassir, GRID, "--shards", 3, name=name, code=2) == []


def test_a_bad_experiment_is_not_submitted(cluster, bassir):
    assert submit(cluster, bassir, one_cell("many"), code=2) == []
    assert submit(cluster, bassir, GRID, "--shards=0", code=2) == []
    assert cluster("squeue", "-h").stdout == ""


def variables_of(pid):
    entries = Path(f"/proc/{pid}/environ").read_text().split("\0")
    return dict(entry.partition("=")[::2] for entry in entries)


def placement(cluster, ranks):
    """Each rank's node, with the cores that Slurm gave to its step there."""
    pids = cluster.ranks(ranks)
    wait_until_working(pids)
    return sorted((slurm.NODES.index(found["SLURMD_NODENAME"]), int(found["SLURM_CPUS_ON_NODE"]))
                  for found in map(variables_of, pids))


@pytest.mark.parametrize("launcher", [USUAL, pytest.param("srun", marks=open_mpi)])
@pytest.mark.parametrize("options, ranks_per_node", [
    ("--exclusive", 1), ("--ntasks-per-node=2 --cpus-per-task=2", 2),
    ("--ntasks=2 --cpus-per-task=1 --exclusive", 1)])
def test_a_job_uses_all_that_it_was_given(cluster, bassir, launcher, options, ranks_per_node):
    submit(cluster, bassir, one_cell(ENDLESS), "--nodes=2", *options.split(),
           env={"BASSIR_LAUNCHER": launcher})
    assert placement(cluster, 2 * ranks_per_node) == sorted([(0, 4), (1, 4)] * ranks_per_node)
    assert "idle" not in logs(bassir)


@open_mpi
def test_idle_nodes_and_cores_are_named(cluster, bassir):
    bassir.write("out.yaml", one_cell(16))
    for script, warning in [
            ("bassir run out.yaml", "nodes are idle: the ranks are on 1 of the job's 2 nodes"),
            ("srun --mpi=pmix --ntasks=2 --cpus-per-task=1 bassir run out.yaml --overwrite",
             "cores are idle: Slurm gave the ranks 2 of the job's 8 cores")]:
        job = cluster("sbatch", "--parsable", "--nodes=2", "--exclusive", "--wrap", script,
                      cwd=bassir.folder).stdout.strip()
        assert cluster.end_state(job) == "COMPLETED" and warning in logs(bassir), logs(bassir)


def in_a_shell(cluster, bassir, commands, *options):
    """Runs them in the shell of `srun --pty`, and returns what its terminal showed."""
    bassir.write("typed.sh", f"set -e\n{commands}\necho finished\n")
    shown = cluster(sys.executable, terminal.__file__, "srun", *options, "--pty", "sh", "-c",
                    'test "$SLURM_PROCID" != 0 || timeout 120 bash typed.sh; true',
                    cwd=bassir.folder).stdout
    assert "finished" in shown.splitlines(), shown
    return shown


@pytest.mark.parametrize("mpi", ["pmix", "pmi2"])
def test_in_an_interactive_shell_it_runs_alone(cluster, bassir, mpi):
    bassir.write("out.yaml", GRID)
    in_a_shell(cluster, bassir, "bassir run out.yaml", "--ntasks=2", f"--mpi={mpi}")
    assert runs_in(bassir.folder / "out.h5", "ranks") == [1]


@open_mpi
def test_a_launcher_in_an_interactive_shell_still_starts_one_job(cluster, bassir):
    bassir.write("out.yaml", GRID)
    in_a_shell(cluster, bassir, "srun --overlap --mpi=pmix sh -c 'bassir run out.yaml; true'\n"
               "mpirun --bind-to none bassir run out.yaml -o other.h5", "--nodes=1", "--ntasks=2")
    assert [runs_in(bassir.folder / name, "ranks") for name in ("out.h5", "other.h5")] == [[2], [2]]


@pytest.mark.parametrize("tasks, command", [
    (3, f"{shlex.quote(str(SUBMIT))} out.yaml --nodes=2 --exclusive"),
    (1, f"{shlex.quote(str(SUBMIT))} out.yaml --nodes=2"),
    (3, f"sbatch --nodes=2 --exclusive {shlex.quote(str(ROOT / 'jobs/run.sbatch'))} out.yaml")])
def test_a_submission_from_an_allocation_is_a_job_of_its_own(cluster, bassir, tasks, command):
    bassir.write("out.yaml", GRID)
    shown = in_a_shell(cluster, bassir, command, f"--ntasks={tasks}", "--mpi=pmix")
    job = re.search(r"Submitted batch job (\d+)", shown)[1]
    assert cluster.end_state(job) == "COMPLETED", logs(bassir)
    assert runs_in(bassir.folder / "out.h5", "ranks") == [2]


def test_too_many_shards_for_the_site_are_explained(cluster, bassir):
    bassir.write("out.yaml", GRID)
    refused = cluster(SUBMIT, "out.yaml", "--shards", 51, cwd=bassir.folder, code=2)
    assert "at most 50 jobs (MaxArraySize)" in refused.stderr
    assert len(submit(cluster, bassir, GRID, "--shards", 50, "--hold")) == 2


@open_mpi
def test_srun_without_mpi_starts_unconnected_copies(cluster, bassir):
    bassir.write("out.yaml", GRID)
    run = cluster("srun", "--ntasks=2", BINARY, "run", "out.yaml", cwd=bassir.folder, code=2)
    assert re.search("2 unconnected copies.*--mpi=pmix", run.stderr)
    assert os.listdir(bassir.folder) == ["out.yaml"]
    shard = f'"{BINARY}" run out.yaml --shard $SLURM_PROCID/2 -o $SLURM_PROCID.h5'
    cluster("srun", "--ntasks=2", "sh", "-c", shard, cwd=bassir.folder)
    bassir("merge", "0.h5", "1.h5", "-o", "out.h5")
