"""The figures of a dataset."""

from __future__ import annotations

import os
import warnings
from pathlib import Path
from typing import Sequence, overload

import xarray
from matplotlib.figure import Figure

from ._dataset import contents_of
from ._figures import style
from ._figures.gallery import FORMATS, MAX_PANELS, gallery
from ._figures.result import result_of


@overload
def plot(data: xarray.Dataset, folder: None = None, *,
         max_panels: int = MAX_PANELS) -> dict[str, Figure]:
    ...


@overload
def plot(data: xarray.Dataset, folder: str | os.PathLike[str], *,
         formats: Sequence[str] = FORMATS, max_panels: int = MAX_PANELS) -> list[Path]:
    ...


def plot(data: xarray.Dataset, folder: str | os.PathLike[str] | None = None, *,
         formats: Sequence[str] = FORMATS,
         max_panels: int = MAX_PANELS) -> dict[str, Figure] | list[Path]:
    """Draws the figures of `bassir-plot`.

    Parameters
    ----------
    data
        From `simulate` or `open`. To draw some cells, select them: `data.sel(cell=data.r == 0)`.
    folder, formats
        Where to save the figures, and as what: "png", "pdf" or "svg".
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
    formats = [formats] if isinstance(formats, str) else formats
    if "rounding_warning" in data.attrs:
        warnings.warn(data.rounding_warning, stacklevel=2)
    try:
        with style.applied():
            sheets = gallery(result_of(contents_of(data)), range(data.sizes["cell"]), max_panels)
            if folder is None:
                return {name: sheet.finish() for name, sheet in sheets}
            return [path for name, sheet in sheets
                    for path in sheet.save(Path(folder, name), formats)]
    except KeyError as lack:
        raise ValueError(f"expected all of a result's variables, but it lacks {lack}") from lack
