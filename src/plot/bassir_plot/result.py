"""Reads a result file. docs/result-file.md describes what is in it."""

from __future__ import annotations

import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray
from scipy.special import stdtrit

FORMAT_VERSION = 3

Array = NDArray[Any]


class InputError(Exception):
    """The user's input or usage is at fault."""


@dataclass(frozen=True)
class Result:
    """The datasets of a file by name; those of single nodes are named as in nodes/k."""

    datasets: dict[str, Array]
    parameters: list[str]  # the keys of the grid, in its order
    alpha: float
    caveat: str  # not empty if the file is unfinished, or only a shard

    def __getitem__(self, name: str) -> Array:
        return self.datasets[name]

    def is_text(self, name: str) -> bool:
        return bool(self[name].dtype == object)

    def proven_lower(self, cell: int) -> Array | None:
        """None where the theorem does not apply, or release 1.0 wrote the file."""
        curve = self.datasets["f_lower_proven"][cell] if "f_lower_proven" in self.datasets else None
        return None if curve is None or np.isnan(curve).all() else curve

    def interval(self, name: str, cell: int) -> Array:
        """Half the width of the 95% confidence interval that goes with a standard error."""
        if name == "f_shift_sem":  # from the batches of the cell and of its baseline
            freedom = self["batches"][[cell, self["baseline"][cell]]].min() - 1
        else:
            freedom = self["degrees_of_freedom"][cell]
        return np.asarray(stdtrit(freedom, 0.975) * self[name][cell])

    def where(self, **wanted: Any) -> list[int]:
        """The cells that have these parameters; numbers are compared as figures print them."""
        keep = np.ones(len(self["cell"]), dtype=bool)
        for name, value in wanted.items():
            keep &= (self[name] == value if self[name].dtype.kind != "f"
                     else np.isclose(self[name], value, rtol=5e-4, atol=0))
        return [int(cell) for cell in np.flatnonzero(keep)]

    def find(self, **wanted: Any) -> int:
        cells = self.where(**wanted)
        if len(cells) != 1:
            raise InputError(f"expected one cell with {wanted}, found {len(cells)}")
        return cells[0]


def _numbers(dataset: Any) -> Array:
    values: Array = dataset[()]
    if zlib.crc32(values.tobytes()) != dataset.attrs["crc32"]:
        raise ValueError(f"'{dataset.name[1:]}' does not match its checksum")
    return values


def _strings(file: Any) -> dict[str, Array]:
    """The checksummed copy of the file's strings: HDF5 can hang on a damaged original."""
    words = _numbers(file["text/copy"]).tobytes().decode(errors="replace").split("\0")[:-1]
    found, start = {}, 0
    while start < len(words):
        end = start + 2 + int(words[start + 1])
        found[words[start]] = np.array(words[start + 2:end], dtype=object)
        start = end
    return found


def _caveat(attributes: Any) -> str:
    shards = attributes["shard_count"]
    parts = [f"shard {attributes['shard_index']}/{shards} only"] if shards > 1 else []
    return ", ".join(parts if attributes["complete"] else [*parts, "unfinished"])


def _read(file: Any) -> Result:
    if "format_version" not in file.attrs or "stream_version" not in file.attrs:
        raise InputError("not a bassir result: some other program wrote this HDF5 file")
    if file.attrs["format_version"] > FORMAT_VERSION:
        raise InputError(f"has the newer format {file.attrs['format_version']}; use a newer bassir")
    strings = _strings(file)
    stored = {name: item for name, item in file["/"].items() if isinstance(item, h5py.Dataset)}
    datasets = {name: strings[name] if name in strings else _numbers(stored[name])
                for name in stored}
    # The parameters are the coordinates of all else, and so have none of their own.
    parameters = [name for name, item in stored.items() if "coordinates" not in item.attrs
                  and name not in ("cell", "sample", "t")]
    datasets["batches"] = np.count_nonzero(_numbers(file["sums/replicas"]), axis=1)
    datasets["first_replica_f"] = file["kept/f"][:, :1]
    for name, item in file.get("nodes", {}).items():
        if isinstance(item, h5py.Dataset) and item.dtype != object:
            datasets[f"nodes/{name}"] = _numbers(item)
    return Result(datasets, parameters, float(file.attrs["alpha"]), _caveat(file.attrs))


def load(path: Path) -> Result:
    try:
        with path.open("rb") as stream:
            if stream.read(4) != b"\x89HDF":
                raise InputError("not a bassir result: expected the HDF5 file that run writes")
            # Through a stream HDF5 takes no lock, and a checkpoint cannot swap the file under it.
            with h5py.File(stream, "r") as file:
                return _read(file)
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    except (FileNotFoundError, IsADirectoryError, PermissionError) as error:
        raise InputError(f"{path}: cannot read it: {error.strerror}") from error
    except (OSError, LookupError, RuntimeError, TypeError, ValueError) as error:
        problem = "cut short" if "truncated" in str(error) else f"damaged: {error}"
        raise InputError(f"{path}: the file is {problem}") from error
