"""The figures of a dataset."""

from __future__ import annotations

import os
import warnings
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, Sequence, Union, overload

import xarray
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ._dataset import contents_of, origin_of
from ._figures import style
from ._figures.gallery import FORMATS, gallery
from ._figures.look import MAX_PANELS, Look, observations
from ._figures.result import result_of
from ._replay import for_figure


Names = Union[str, Sequence[str], None]


def _names(given: Names) -> tuple[str, ...]:
    names = [given] if isinstance(given, str) else given or []
    return tuple("eta" if name == "η" else name for name in names)


@overload
def plot(data: xarray.Dataset, folder: None = None, *, only: Names = None, hue: Names = None,
         observed: Any = None, bounds: bool = True, ax: Any = None, replica: int | None = None,
         max_panels: int = MAX_PANELS) -> dict[str, Figure]:
    ...


@overload
def plot(data: xarray.Dataset, folder: str | os.PathLike[str], *, only: Names = None,
         hue: Names = None, observed: Any = None, bounds: bool = True, replica: int | None = None,
         formats: Sequence[str] = FORMATS, max_panels: int = MAX_PANELS) -> list[Path]:
    ...


def plot(data: xarray.Dataset, folder: str | os.PathLike[str] | None = None, *, only: Names = None,
         hue: Names = None, observed: Any = None, bounds: bool = True, ax: Any = None,
         replica: int | None = None, formats: Sequence[str] = FORMATS,
         max_panels: int = MAX_PANELS) -> dict[str, Figure] | list[Path]:
    """Draws the figures of `bassir-plot`.

    Parameters
    ----------
    data
        From `simulate` or `open`. To draw some cells, select them: `data.sel(cell=data.r == 0)`.
    folder, formats
        Where to save the figures, and as what: "png", "pdf" or "svg".
    only
        The name of the one figure to draw, such as "curves", "sales", "shift", "segments",
        "causes", "sizes" or "spread".
    hue
        The key whose values are the lines of one panel, or several keys.
    observed
        Points to add, as (times, values), a dictionary or a Series. They are adopted fractions, but
        with `only="sales"` sales per node and unit of time.
    bounds
        Whether to draw the exact curves beside the cells.
    ax
        Your own matplotlib axes. They take all the lines of the figure that `only` names.
    replica
        The number of a replica to `replay` and draw for each cell, in place of the other figures.
    max_panels
        Of each kind of figure. A larger grid is thinned evenly.

    Returns
    -------
    dict or list
        Without a folder, the matplotlib figures by name, such as "curves". Else the paths written.
    """
    if not isinstance(data, xarray.Dataset):
        raise ValueError(f"expected a dataset from simulate or open, not a {type(data).__name__}")
    if max_panels < 1:
        raise ValueError(f"max_panels: expected at least 1, not {max_panels}")
    if ax is not None and not isinstance(ax, Axes):
        raise ValueError(f"ax: expected one of matplotlib's axes, not a {type(ax).__name__}")
    look = Look(max_panels, _names(only) or (() if replica is None else ("replica",)), _names(hue),
                None if observed is None else observations(observed), bounds, ax)
    formats = [formats] if isinstance(formats, str) else formats
    if "rounding_warning" in data.attrs:
        warnings.warn(data.rounding_warning, stacklevel=2)
    try:
        contents = contents_of(data)
        if replica is not None:
            look = replace(look, replay=partial(for_figure, contents, replica, origin_of(data),
                                                None))
        with style.applied():
            sheets = gallery(result_of(contents), range(data.sizes["cell"]), look)
            if folder is None:
                return {name: sheet.finish() for name, sheet in sheets}
            return [path for name, sheet in sheets
                    for path in sheet.save(Path(folder, name), formats)]
    except KeyError as lack:
        raise ValueError(f"expected all of a result's variables, but it lacks {lack}") from lack
