"""The figures of single nodes. Each panel shows one cell."""

from __future__ import annotations

from typing import Any, Callable, Iterator

import numpy as np

from .._contents import Array
from . import style
from .charts import ratio_axis
from .grid import MAX_SERIES, Grid
from .pages import paged, titled_sheet
from .result import Result
from .sheet import Sheet

CHANCE = "chance of having adopted"
MAX_DEGREES = 30  # more than these are put in groups
MAX_DOTS = 2000


def _of_nodes(result: Result, name: str, cell: int) -> Array:
    return np.asarray(result[f"nodes_{name}"][cell, :result["M"][cell]])


def _evenly(count: int, most: int) -> Array:
    return np.asarray(np.linspace(0, count - 1, min(count, most)).round().astype(int))


def _cells_with(grid: Grid, name: str) -> list[int]:
    """Less those of which only some nodes have been selected."""
    result = grid.result
    if "nodes_f_mean" not in result.datasets or result["nodes_f_mean"].ndim < 3:
        return []
    return [cell for cell in grid.cells
            if np.isfinite(_of_nodes(result, name, cell)).sum() == result["M"][cell]]


def _lines(grid: Grid, cells: list[int], x_label: str, caption: str,
           draw: Callable[[Any, int, int, int], Any]) -> Iterator[Sheet]:
    """`draw` takes the axes, a cell, a node time and a style."""
    for some, note in paged(cells, grid.look.max_panels):
        times = grid.result["node_time"]
        sheet = titled_sheet(grid, [grid.describe(grid.varied, [cell]) for cell in some])
        for axes, cell in zip(sheet.axes, some):
            for index, time in enumerate(_evenly(len(times), MAX_SERIES)):
                sheet.legend[f"t = {times[time]:g}"] = draw(axes, cell, time, index)
        sheet.label(x_label, CHANCE)
        sheet.caption = f"{caption} {grid.caption()} {note}"
        yield sheet


def _degree_groups(k: Array) -> Array:
    """A number for each node, which nodes of about the same degree share."""
    if len(np.unique(k)) > MAX_DEGREES:
        k = np.digitize(k, np.geomspace(k[k > 0].min(), k.max(), MAX_DEGREES)[:-1])
    return np.asarray(np.unique(k, return_inverse=True)[1])


def by_degree(grid: Grid) -> Iterator[Sheet]:
    def draw(axes: Any, cell: int, time: int, index: int) -> Any:
        k, f = _of_nodes(grid.result, "k", cell), _of_nodes(grid.result, "f_mean", cell)[:, time]
        look = style.series_style(index)
        dots = np.argsort(k, kind="stable")[_evenly(len(k), MAX_DOTS)]
        axes.plot(k[dots], f[dots], ".", color=look["color"], alpha=0.25, markersize=2.5,
                  markeredgewidth=0, rasterized=True)
        groups = _degree_groups(k)
        mean_k, mean_f = (np.bincount(groups, values) / np.bincount(groups) for values in (k, f))
        ratio_axis(axes, mean_k)
        return axes.plot(mean_k, mean_f, **look)[0]

    return _lines(grid, _cells_with(grid, "k"), "degree $k$",
                  f"Dots are single nodes, up to {MAX_DOTS:,}; lines are the means of all.", draw)


def along_line(grid: Grid) -> Iterator[Sheet]:
    result = grid.result

    def draw(axes: Any, cell: int, time: int, index: int) -> Any:
        x = _of_nodes(result, "x", cell)
        order = np.argsort(x)
        errors = result.interval("nodes_f_sem", cell)[order, time]
        return style.band(axes, x[order], _of_nodes(result, "f_mean", cell)[order, time], errors,
                          index, rasterized=len(x) > MAX_DOTS)

    flat = set(_cells_with(grid, "y"))
    return _lines(grid, [cell for cell in _cells_with(grid, "x") if cell not in flat],
                  "place along the line or ring",
                  "Bands are 95% confidence intervals, node by node.", draw)


def on_lattice(grid: Grid) -> Iterator[Sheet]:
    result = grid.result
    panels = [(cell, time) for cell in _cells_with(grid, "y")
              for time in range(len(result["node_time"]))]
    for some, note in paged(panels, grid.look.max_panels):
        sheet = titled_sheet(grid, [
            ", ".join(filter(None, [grid.describe(grid.varied, [cell]),
                                    f"t = {result['node_time'][time]:g}"])) for cell, time in some])
        for axes, (cell, time) in zip(sheet.axes, some):
            side = int(_of_nodes(result, "x", cell).max()) + 1
            chances = _of_nodes(result, "f_mean", cell)[:, time].reshape(side, side)
            image = axes.imshow(chances, origin="lower", cmap="viridis")
            sheet.figure.colorbar(image, cax=axes.inset_axes((1.04, 0, 0.05, 1)))
        sheet.label("$x$", "$y$")
        sheet.caption = (f"Colour is the {CHANCE}, on a scale of each panel's own. "
                         f"{grid.caption()} {note}")
        yield sheet
