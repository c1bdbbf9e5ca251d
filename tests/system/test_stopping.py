"""A run that is told to stop saves its work, exits with 75, and goes on to the same bits."""

import os
import re
import signal
import time

import pytest

from harness import assert_same_bits
from watching import (ENDLESS, assert_goes_on_to_the_same_bits, cpu_seconds, ending, one_cell,
                      ranks_under, replicas_in, start_endless, wait_for, wait_until_working)


@pytest.mark.parametrize("name", ["SIGUSR1", "SIGTERM", "SIGINT", "SIGHUP"])
def test_a_signal_even_if_it_comes_twice(bassir, name):
    process, _ = start_endless(bassir)
    process.send_signal(signal.Signals[name])
    process.send_signal(signal.Signals[name])
    code, stderr = ending(process)
    assert code == 75 and f"stopped: {name}" in stderr
    bassir("status", "out.h5", code=75)
    assert_goes_on_to_the_same_bits(bassir, bassir.folder / "out.h5")


@pytest.mark.parametrize("target", ["launcher", "last rank"])
def test_a_signal_under_mpirun(bassir, target):
    process, pids = start_endless(bassir, ranks=3)
    os.kill(process.pid if target == "launcher" else pids[-1], signal.SIGUSR1)
    assert ending(process)[0] == 75
    assert_goes_on_to_the_same_bits(bassir, bassir.folder / "out.h5")


def test_mpirun_that_is_terminated_leaves_time_to_save(bassir):
    process, _ = start_endless(bassir, ranks=2)
    process.terminate()
    ending(process)
    assert replicas_in(bassir.folder / "out.h5") > 0


def slow_cell(replicas, M):
    return one_cell(replicas, M=M).replace("eta", "r_nl")


def test_a_long_replica_is_not_waited_for(bassir):
    process, _ = start_endless(bassir, experiment=slow_cell(16, "1e7"))
    process.terminate()
    assert ending(process)[0] == 75 and replicas_in(bassir.folder / "out.h5") == 0


@pytest.fixture(scope="module")
def long_block(module_bassir):
    """An experiment and its result. The thresholds engine takes one replica at a time."""
    experiment = ("replicas: 16\ngrid: {network: complete, M: 6e5, p: 0.01, q: 0.1, r: 0.1,"
                  " eta: 0.5, distribution: lognormal}")
    return experiment, module_bassir.run(experiment, name="long-block")


@pytest.mark.parametrize("ranks", [None, 2])
def test_the_finished_replicas_of_a_broken_block_are_kept(bassir, long_block, ranks):
    path, (experiment, unbroken) = bassir.folder / "out.h5", long_block
    process = bassir.start("run", bassir.write("out.yaml", experiment), "--threads", 1,
                           "--checkpoint-every", 0.01, ranks=ranks)
    assert wait_for(lambda: replicas_in(path), process) < 16
    process.send_signal(signal.SIGUSR1)
    assert ending(process)[0] in (75, 0)  # mpirun may be slow to pass the signal on
    assert_same_bits(bassir.run(experiment), unbroken)


@pytest.mark.parametrize("experiment", [
    slow_cell(16, "2e7"), one_cell(16, M=6000, network="{type: random-regular, degree: 2900}"),
], ids=["engine", "generator"])
def test_a_time_limit_that_gains_nothing_is_a_failure(bassir, experiment):
    answer = bassir("run", bassir.write("out.yaml", experiment), "--walltime", "0.5s", code=1)
    assert re.search(r"nothing was gained: the first replica of .* needs .* Allow at least \d",
                     answer.stderr)
    bassir("status", "out.h5", code=75)


@pytest.mark.parametrize("spent, signalled, code", [(0, False, 1), (3600, False, 75), (0, True, 1)])
def test_only_a_whole_slurm_job_that_gains_nothing_is_a_failure(bassir, spent, signalled, code):
    now, left = int(time.time()), 100 if signalled else 2
    job = {"SLURM_JOB_START_TIME": str(now + 1 - spent), "SLURM_JOB_END_TIME": str(now + left)}
    process = bassir.start("run", bassir.write("out.yaml", slow_cell(16, "2e7")), env=job)
    if signalled:  # as Slurm does, a minute or two before the end
        wait_until_working([process.pid], process)
        process.send_signal(signal.SIGUSR1)
    assert ending(process)[0] == code


@pytest.mark.parametrize("ranks", [None, 2])
def test_a_stop_does_not_wait_for_the_exact_curves(bassir, ranks):
    rates = "{logspace: {from: 0.01, to: 10, count: 100}}"
    bassir.write("out.yaml", "replicas: 16\ntime: {end: 100, points: 3}\n"
                 "heterogeneity: {distribution: lognormal}\n"
                 f"grid: {{network: ring, M: 9, p: 0.01, q: {rates}, r: {rates}, eta: [1, 2, 3]}}")
    answer = bassir("run", "out.yaml", "--walltime", "1s", ranks=ranks, code=1)
    assert "working out the exact curves needs more than" in answer.stderr
    process = bassir.start("run", "out.yaml")
    wait_until_working([process.pid], process)
    process.terminate()
    code, stderr = ending(process)
    assert code == 75 and "out.h5 is as it was" in stderr
    assert os.listdir(bassir.folder) == ["out.yaml"]


def test_the_walltime(bassir):
    bassir.write("out.yaml", one_cell(ENDLESS))
    assert "stopped: --walltime" in bassir("run", "out.yaml", "--walltime", "0.5s", code=75).stderr
    bassir("status", "out.h5", code=75)


def test_the_end_that_slurm_puts_in_the_environment(bassir):
    bassir.write("out.yaml", one_cell(ENDLESS))
    end = {"SLURM_JOB_END_TIME": str(int(time.time()) + 4)}
    assert "the Slurm job's time limit" in bassir("run", "out.yaml", env=end, code=75).stderr


def test_ranks_without_work_do_not_spin(bassir):
    experiment = slow_cell(16, "2e6")  # one block
    process = bassir.start("run", bassir.write("out.yaml", experiment), "--threads", 1, ranks=2)
    wait_for(lambda: len(ranks_under(process.pid)) == 2 and (bassir.folder / "out.h5").exists())
    busy, idle = ranks_under(process.pid)

    def waiting_seconds():
        return cpu_seconds(idle) + cpu_seconds(busy, busy)

    wait_until_working([busy], process)
    waited, worked = waiting_seconds(), cpu_seconds(busy)
    wait_for(lambda: cpu_seconds(busy) > worked + 1, process)
    assert waiting_seconds() - waited < 0.4  # a thread that spun would get as much as the worker
    process.send_signal(signal.SIGUSR1)
