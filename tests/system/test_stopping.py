"""A run that is told to stop saves its work, exits with 75, and goes on to the same bits."""

import os
import signal
import time

import pytest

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


def test_a_long_block_is_not_waited_for(bassir):
    slow = one_cell(16, M="2e6").replace("eta", "r_nl")
    process, _ = start_endless(bassir, experiment=slow)
    process.terminate()
    assert ending(process)[0] == 75 and replicas_in(bassir.folder / "out.h5") == 0


def test_the_walltime(bassir):
    bassir.write("out.yaml", one_cell(ENDLESS))
    assert "stopped: --walltime" in bassir("run", "out.yaml", "--walltime", "0.5s", code=75).stderr
    bassir("status", "out.h5", code=75)


def test_the_end_that_slurm_puts_in_the_environment(bassir):
    bassir.write("out.yaml", one_cell(ENDLESS))
    end = {"SLURM_JOB_END_TIME": str(int(time.time()) + 4)}
    assert "the Slurm job's time limit" in bassir("run", "out.yaml", env=end, code=75).stderr


def test_ranks_without_work_do_not_spin(bassir):
    experiment = one_cell(16, M="2e6").replace("eta", "r_nl")  # one block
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
