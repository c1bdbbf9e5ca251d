"""Fixtures for black-box tests of the built program; see harness.py."""

import os

import pytest

pytest.register_assert_rewrite("harness")

import slurm  # noqa: E402
from harness import Bassir  # noqa: E402

SKIPPED = 77  # as CMakeLists.txt tells CTest


def pytest_sessionfinish(session, exitstatus):
    """A file that skipped a test has not passed. With BASSIR_TEST_SKIPS=fail it has failed."""
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if exitstatus == pytest.ExitCode.OK and reporter.stats.get("skipped"):
        must_fail = os.environ.get("BASSIR_TEST_SKIPS") == "fail"
        session.exitstatus = pytest.ExitCode.TESTS_FAILED if must_fail else SKIPPED


@pytest.fixture
def bassir(tmp_path):
    """The program, run in the test's own empty folder."""
    program = Bassir(tmp_path)
    yield program
    program.end_all()


@pytest.fixture(scope="module")
def module_bassir(tmp_path_factory):
    """The same, for results that several tests of one file share."""
    program = Bassir(tmp_path_factory.mktemp("module"))
    yield program
    program.end_all()


@pytest.fixture(scope="module")
def running_cluster():
    if reason := slurm.why_not():
        pytest.skip(reason)
    cluster = slurm.Cluster()
    try:
        cluster.start()
        yield cluster
    finally:
        cluster.stop()


@pytest.fixture
def cluster(running_cluster):
    yield running_cluster
    running_cluster.cancel_all()
