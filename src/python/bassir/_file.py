"""Reads a result file."""

from __future__ import annotations

import zlib
from pathlib import Path
from typing import Any, Mapping

import h5py
import numpy as np

from ._contents import Array, Contents, InputError, flattened, is_reported, stored

FORMAT_VERSION = 4


def _numbers(dataset: Any) -> Array:
    values: Array = dataset[()]
    if zlib.crc32(values.data) != dataset.attrs["crc32"]:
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


def _axes(datasets: dict[str, Any]) -> dict[str, list[str]]:
    """From each axis's list of its users. A dataset's own is in the heap that has no checksum."""
    axes = {path: [path] * item.ndim for path, item in datasets.items()}
    paths = {item.id: path for path, item in datasets.items()}
    for path, item in datasets.items():
        for reference, place in item.attrs.get("REFERENCE_LIST", []):
            if user := paths.get(h5py.h5r.dereference(reference, item.id)):
                axes[user][place] = path
    return axes


def _read(file: Any, long_names: Mapping[str, str], with_batches: bool) -> Contents:
    if "keys_in_use" in file.attrs:
        raise InputError("xarray saved this, and not bassir run; read it with xarray.open_dataset")
    if "format_version" not in file.attrs or "stream_version" not in file.attrs:
        raise InputError("not a bassir result: some other program wrote this HDF5 file")
    if file.attrs["format_version"] > FORMAT_VERSION:
        raise InputError(f"has the newer format {file.attrs['format_version']}; use a newer bassir")
    strings = _strings(file)
    items = dict(file["/"].items())
    items.update({f"{name}/{inner}": item for name, group in items.items()
                  if isinstance(group, h5py.Group) for inner, item in group.items()})
    datasets = {path: item for path, item in items.items() if isinstance(item, h5py.Dataset)}
    by_path = {}
    for path, axes in _axes(datasets).items():
        if is_reported(path, with_batches):
            item = datasets[path]
            values = strings[path].reshape(item.shape) if path in strings else _numbers(item)
            by_path[path] = stored(path, long_names.get(path, ""), axes,
                                   "coordinates" in item.attrs, values)
    attributes = {name: strings[name][0] if name in strings else file.attrs[name].item()
                  for name in file.attrs}
    return flattened(by_path, attributes)


def read(path: Path, long_names: Mapping[str, str] | None = None,
         with_batches: bool = False) -> Contents:
    """Raises `OSError` if the file cannot be opened, and else `InputError`.

    The file's own long names have no checksum either, so they are not read.
    """
    # Through a stream HDF5 takes no lock, and a checkpoint cannot swap the file under it.
    with path.open("rb") as stream:
        try:
            if stream.read(4) != b"\x89HDF":
                raise InputError("not a bassir result: expected the HDF5 file that run writes")
            with h5py.File(stream, "r") as file:
                return _read(file, long_names or {}, with_batches)
        except InputError as error:
            raise InputError(f"{path}: {error}") from error
        except (OSError, LookupError, RuntimeError, TypeError, ValueError) as error:
            problem = "cut short" if "truncated" in str(error) else f"damaged: {error}"
            raise InputError(f"{path}: the file is {problem}") from error
