"""Fixtures for black-box tests of the built program; see harness.py."""

import pytest

pytest.register_assert_rewrite("harness")

from harness import Bassir  # noqa: E402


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
