"""Results as xarray datasets."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import xarray

from . import _core
from ._contents import Contents, InputError, Variable


class Digits(str):
    """A whole number as text, which still equals the number."""

    def __eq__(self, other: object) -> bool:
        return other in (str(self), int(self))

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(int(self))


@dataclass(frozen=True)
class Origin:
    """What a replay needs beside the dataset: its file, or the graphs and tables in memory."""

    path: str = ""
    graphs: dict[str, _core.HeldGraph] = field(default_factory=dict)
    tables: dict[str, bytes] = field(default_factory=dict)

    def __deepcopy__(self, memo: object) -> Origin:
        return self

    def __reduce__(self) -> tuple[type[Origin], tuple[str]]:
        """A pickled dataset stays small, and leaves its graphs behind."""
        return Origin, (self.path,)


def origin_of(data: xarray.Dataset) -> Origin:
    """Results that were joined have the experiment and the seed of the first alone."""
    if data.sizes.get("cell") and not data.indexes["cell"].is_unique:
        raise InputError("several results were joined in this dataset; replay from the one that "
                         "has the cell")
    origin: Origin = data.encoding.get("bassir", Origin())
    return origin


def _savable(value: Any) -> Any:
    """Without netCDF4 or h5netcdf, xarray saves in a format whose integers have 32 bits."""
    return Digits(value) if isinstance(value, int) and value >= 2**31 else value


def as_dataset(contents: Contents, origin: Origin = Origin()) -> xarray.Dataset:
    """Every key of the grid is a coordinate, or results could not be concatenated."""
    data: dict[str, Any] = {}
    coordinates: dict[str, Any] = {}
    for name, one in contents.variables.items():
        place = coordinates if one.is_coordinate or name in _core.grid_keys else data
        place[name] = (one.axes, one.values, {"long_name": one.long_name})
    attributes = {name: _savable(value) for name, value in contents.attributes.items()}
    dataset = xarray.Dataset(data, coordinates,
                             {**attributes, "keys_in_use": " ".join(contents.parameters())})
    dataset.encoding["bassir"] = origin
    return dataset


def contents_of(data: xarray.Dataset) -> Contents:
    """Of a result, of some of its cells and times, or of several results in a row."""
    if not ("keys_in_use" in data.attrs and data.sizes.get("cell") and data.sizes.get("sample")
            and data["network"].dims == ("cell",)):
        raise InputError("expected a dataset from simulate or open, with some cells and samples; "
                         "to keep an axis, select with a list, as in isel(cell=[0])")
    shown = [key for key in _core.grid_keys if key in data.coords
             and (key in data.keys_in_use.split() or len(set(data[key].values)) > 1)]
    networks = {(label, definition.split()[0]) for label, definition
                in zip(data["network"].values, data["network_definition"].values)}
    cells = set(zip(*(data[key].values for key in shown)))
    if len(networks) > len(dict(networks)) or len(cells) < data.sizes["cell"]:
        raise InputError("two networks have one label, or two cells the same parameters; "
                         "to name a graph, give {'graph': graph, 'name': name}")
    return Contents({name: Variable(tuple(map(str, data[name].dims)), data[name].values, "",
                                    name in shown)
                     for name in [*shown, *map(str, data.variables)]}, data.attrs)
