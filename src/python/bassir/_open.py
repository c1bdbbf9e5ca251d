"""A result file as a dataset."""

from __future__ import annotations

import os
import warnings
from pathlib import Path

import xarray

from . import _core
from ._dataset import Origin, as_dataset
from ._file import read
from ._rounding import with_rounding_warning


def open(path: str | os.PathLike[str]) -> xarray.Dataset:
    """Reads a result of `bassir run`, as the kind of dataset that `simulate` returns.

    All of it is read into memory and checked against its checksums, so a run may go on writing
    the file. An unfinished result or a single shard gives a warning, and so do cells that
    an earlier release may have biased.

    Raises `ValueError` if the file is damaged or no result, and `OSError` if it cannot be opened.
    """
    long_names = {name: text for name, text, *_ in _core.empty_result().take_datasets()}
    contents = with_rounding_warning(read(Path(path), long_names, with_batches=True), Path(path))
    for text in contents.warnings():
        warnings.warn(f"{os.fspath(path)}: {text}", stacklevel=2)
    return as_dataset(contents, Origin(os.path.abspath(path)))
