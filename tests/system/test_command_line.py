"""What all the commands share."""

import re

import pytest

COMMANDS = ["run", "plan", "status", "check", "merge", "export", "theory"]


def test_version_names_all_that_decides_the_numbers(bassir):
    text = bassir("--version", env={"BASSIR_SIMD": "scalar"}).stdout
    assert re.fullmatch(r"bassir \d+\.\d+\.\d+\ncommit: \S+\nformat version: \d+\n"
                        r"stream version: \d+\ninstruction set: scalar\n", text)


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_has_help_and_refuses_to_run_bare(bassir, command):
    assert command in bassir("--help").stdout
    assert f"Usage: bassir {command}" in bassir(command, "--help").stdout
    assert f"bassir {command} --help" in bassir(command, code=2).stderr


@pytest.mark.parametrize("arguments, message", [
    ([], "expected a command"), (["stats", "x.h5"], "did you mean 'status'"),
    (["status", "x.h5", "--fast"], "--fast"), (["check", "x.h5", "y.h5"], "y.h5"),
    (["status", "x.h5"], "x.h5: cannot read it"), (["export", "."], "not a file"),
    (["run", "x.yaml", "--threads", "two"], "--threads")])
def test_bad_usage_exits_2_with_the_cause(bassir, arguments, message):
    answer = bassir(*arguments, code=2)
    assert message in answer.stderr and not answer.stdout


@pytest.mark.parametrize("arguments", [["--version"], ["theory", "--p=0.01", "--q=0.1", "--r=0"]])
def test_output_that_is_lost_is_a_failure(bassir, arguments):
    with open("/dev/full", "w") as full:
        answer = bassir(*arguments, stdout=full, code=1)
    assert "cannot write to standard output: No space left" in answer.stderr
