"""A result file as a dataset."""

from __future__ import annotations

import os
import warnings
from pathlib import Path

import xarray

from ._dataset import as_dataset
from ._file import read
from ._simulate import long_names


def open(path: str | os.PathLike[str]) -> xarray.Dataset:
    """Reads a result of `bassir run`, as the kind of dataset that `simulate` returns.

    All of it is read into memory and checked against its checksums, so a run may go on writing
    the file. An unfinished result or a single shard gives a warning.

    Raises `ValueError` if the file is damaged or no result, and `OSError` if it cannot be opened.
    """
    contents = read(Path(path), long_names())
    if contents.caveat():
        warnings.warn(f"{os.fspath(path)}: {contents.caveat()}", stacklevel=2)
    return as_dataset(contents)
