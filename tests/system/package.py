"""The Python package, and how its datasets compare with the program's files."""

import sys

import numpy as np
import pytest
import xarray

from harness import bits

pytest.importorskip("bassir._core", reason="it is built only where Python and pybind11 are found")

import bassir as package  # noqa: E402,F401

RATES = {"p": 0.01, "q": 0.1, "r": [0, 0.1], "replicas": 100, "time": [10, 20]}
RATES_AS_YAML = ("replicas: 100\ntime: [10, 20]\n"
                 "grid: {{network: {}, p: 0.01, q: 0.1, r: [0, 0.1]}}\n")


def script(bassir, code, **options):
    """Starts a Python of its own."""
    return bassir.start("-c", "import bassir\n" + code, program=sys.executable, **options)


def assert_bits_of(data, path, but=()):
    """Against the root of the file as xarray's own reader gives it."""
    with xarray.open_dataset(path) as file:
        for name in set(file.variables) - set(but):
            theirs = file[name].values
            theirs = theirs.astype(object) if theirs.dtype.kind == "U" else theirs
            assert bits(np.asarray(data[name].values)) == bits(theirs), name
            assert name in data.coords or name not in file.coords, name
            assert data[name].dims == file[name].dims
            assert data[name].long_name == file[name].long_name
