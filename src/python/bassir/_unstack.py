"""A dataset with a dimension for each key."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
import xarray

from . import _core
from ._contents import Array, InputError

MOST_GAPS = 10**5  # combinations that no cell has


def _with_time(data: xarray.Dataset) -> xarray.Dataset:
    if "t" not in data.coords or "cell" not in data["t"].dims:
        return data
    first = data["t"].isel(cell=0).variable
    if not (data["t"].variable == first).all():
        raise InputError(
            "the cells' times differ, since each has its own automatic end; give all the same with "
            "time={'end': 200}, or unstack only what has no time, as in data[['t_half']]")
    data = data.assign_coords(t=first)
    return data.swap_dims(sample="t") if first.ndim else data


def _void_keys(data: xarray.Dataset) -> dict[str, set[int]]:
    """For each key, the cells in which it changes nothing."""
    columns = {str(key): data[key].values.tolist() for key in data.coords
               if key in _core.grid_keys and data[key].dims == ("cell",)}
    return {key: set(cells) for key, cells in _core.void_keys(columns).items()}


def _positions(data: xarray.Dataset, axes: dict[str, list[Any]]) -> Array:
    """The cell at each combination of the values, or -1."""
    shape = tuple(map(len, axes.values()))
    if math.prod(shape) > 10 * data.sizes["cell"] + MOST_GAPS:
        raise InputError(f"{', '.join(axes)} have {math.prod(shape):,} combinations, and only "
                         f"{data.sizes['cell']:,} are cells; select one grid of the union first")
    ranks = [{value: rank for rank, value in enumerate(values)} for values in axes.values()]
    places = [tuple(rank[value] for rank, value in zip(ranks, cell))
              for cell in zip(*(data[key].values.tolist() for key in axes))] or [()]
    if len(set(places)) < data.sizes["cell"]:
        raise InputError("two cells have the same parameters; select one of them")
    positions = np.full(shape, -1)
    # A cell in which a key changes nothing ran once, and stands for all of that key's values.
    void = _void_keys(data)
    for cell, place in enumerate(places):
        positions[tuple(slice(None) if cell in void.get(key, ()) else rank
                        for key, rank in zip(axes, place))] = cell
    for cell, place in enumerate(places):
        positions[place] = cell
    return positions


def unstack(data: xarray.Dataset) -> xarray.Dataset:
    """The dataset with a dimension for each key that varies, and with `t` as a dimension.

    Then `.sel(p=0.01, t=20)` and xarray's plots work. Numbers are in increasing order, and labels
    in that of the experiment. A combination that the grid lacks has NaN, and -1 as its `cell`.

    Parameters
    ----------
    data
        From `simulate`, `open` or `estimate`, or some of its cells or variables.

    Raises
    ------
    ValueError
        If the cells' times differ, or two cells have the same parameters.
    """
    if not isinstance(data, (xarray.Dataset, xarray.DataArray)) or not data.sizes.get("cell"):
        raise InputError("expected a dataset from simulate or open, with the dimension `cell`")
    data = _with_time(data)
    axes = {}
    for key in _core.grid_keys:
        if key in data.coords and data[key].dims == ("cell",):
            values = list(dict.fromkeys(data[key].values.tolist()))
            axes[key] = values if isinstance(values[0], str) else sorted(values)
    varied = {key: values for key, values in axes.items() if len(values) > 1}
    positions = xarray.Variable(list(varied), _positions(data, varied))  # type: ignore
    cells = data["cell"].values[positions.values]
    grid = data.drop_vars([*axes, "cell"], errors="ignore").isel(cell=positions)
    if (positions < 0).any():
        grid = _with_gaps(grid, positions < 0)
    return grid.assign_coords({
        "cell": (positions.dims, np.where(positions.values < 0, -1, cells)),
        **{key: (*((key, values) if key in varied else ((), values[0])), data[key].attrs)
           for key, values in axes.items()}})


def _with_gaps(grid: xarray.Dataset, is_gap: xarray.Variable) -> xarray.Dataset:
    def blanked(one: xarray.DataArray) -> xarray.DataArray:
        return one.where(~is_gap) if set(is_gap.dims) <= set(one.dims) else one

    if isinstance(grid, xarray.DataArray):
        return blanked(grid)
    return grid.map(blanked, keep_attrs=True)
