"""Results as xarray datasets."""

from __future__ import annotations

from typing import Any

import xarray

from ._contents import Contents, InputError, Variable


def as_dataset(contents: Contents) -> xarray.Dataset:
    def those(are_coordinates: bool) -> dict[str, Any]:
        return {name: (one.axes, one.values, {"long_name": one.long_name})
                for name, one in contents.variables.items() if one.is_coordinate == are_coordinates}

    return xarray.Dataset(those(False), those(True), contents.attributes)


def contents_of(data: xarray.Dataset) -> Contents:
    """Of a result, or of some of its cells and times."""
    if "f_mean" not in data or data["f_mean"].dims != ("cell", "sample"):
        raise InputError("expected a dataset from simulate or open, with its axes cell and sample; "
                         "to keep an axis, select with a list, as in isel(cell=[0])")
    return Contents({str(name): Variable(tuple(map(str, one.dims)), one.values,
                                         one.attrs.get("long_name", ""), name in data.coords)
                     for name, one in data.variables.items()}, data.attrs)
