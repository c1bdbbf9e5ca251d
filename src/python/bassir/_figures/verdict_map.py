"""Every cell's verdicts at a glance."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from matplotlib.colors import ListedColormap
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from .grid import Grid, symbol
from .sheet import Sheet
from .style import plain

# Far apart in lightness, so that they also differ in grey.
COLOURS = {"holds": "#6FB7E0", "undecided": "#E8E8E8", "violated": "#A63603"}
DOT: dict[str, Any] = {"marker": "o", "linestyle": "", "markerfacecolor": "white",
                       "markeredgecolor": "black", "markeredgewidth": 0.4}
LABEL_PITCH = 0.13  # inches
MAX_WIDTH, MAX_HEIGHT = 5.5, 4.2


def _split_parameters(grid: Grid) -> tuple[list[str], list[str]]:
    """Those for the rows and those for the columns, so that the map is about square."""
    rows = ["network"]
    columns: list[str] = []
    extent = [len(grid.values("network")), 1]
    numeric = [name for name in grid.varied if name != "network"]
    for name in sorted(numeric, key=lambda name: -len(grid.values(name))):
        count = len(grid.values(name))
        side = 1 if not columns or extent[1] * count <= 1.5 * extent[0] else 0
        (rows, columns)[side].append(name)
        extent[side] *= count
    return rows, columns[::-1]  # the parameter with the most values runs fastest


def _ticks(axis: Any, labels: list[str], inches: float) -> None:
    step = math.ceil(len(labels) * LABEL_PITCH / inches)
    axis.set_ticks(range(0, len(labels), step))
    axis.set_ticklabels([plain(label, 60, lines=1) for label in labels[::step]])
    axis.set_tick_params(length=0 if step == 1 else 2)


def verdict_map(grid: Grid) -> Sheet:
    result = grid.result
    row_names, column_names = _split_parameters(grid)
    rows, columns = grid.groups(row_names), grid.groups(column_names)
    row_of, column_of = ({cell: index for index, cells in enumerate(groups) for cell in cells}
                         for groups in (rows, columns))
    row_labels = [grid.describe(row_names, cells) for cells in rows]
    column_labels = ["; ".join(grid.value_text(name, cells) for name in column_names)
                     for cells in columns]

    side_by_side = len(columns) <= 16
    width = max(min(0.4 * len(columns), 2.5 if side_by_side else MAX_WIDTH), 0.8)
    height = min(0.2 * len(rows), MAX_HEIGHT * (2 if side_by_side else 1))
    tile = min(width / len(columns), height / len(rows))
    upright = max(map(len, column_labels)) / 15 > width / len(columns)
    beyond_conjecture = [cell for cell in grid.cells if not result["in_scope"][cell]]
    panels = [("lower", "lower bound", beyond_conjecture),
              ("upper", "upper bound", beyond_conjecture)]
    unproven = [cell for cell in grid.cells if result.proven_lower(cell) is None]
    if len(unproven) < len(grid.cells):
        panels.append(("lower_proven", "proven lower bound", unproven))
    sheet = Sheet(len(panels), columns=len(panels) if side_by_side else 1, gap=(0.25, 0.35),
                  panel_size=(width, height))

    for index, (side, title, outside) in enumerate(panels):
        axes = sheet.axes[index]
        tiles = np.full((len(rows), len(columns)), np.nan)
        for cell in grid.cells:
            verdict = result[f"verdict_{side}"][cell]
            tiles[row_of[cell], column_of[cell]] = list(COLOURS).index(verdict)
        axes.pcolormesh(np.arange(len(columns) + 1) - 0.5, np.arange(len(rows) + 1) - 0.5, tiles,
                        cmap=ListedColormap(list(COLOURS.values())), vmin=0, vmax=2,
                        edgecolors="white" if tile > 0.06 else "none", linewidth=3 * tile)
        axes.plot([column_of[cell] for cell in outside], [row_of[cell] for cell in outside],
                  markersize=min(3, 25 * tile), **{**DOT, "markeredgewidth": min(0.4, 4 * tile)})
        axes.set(xlim=(-0.5, len(columns) - 0.5), ylim=(len(rows) - 0.5, -0.5), xticks=[],
                 yticks=[], frame_on=False)
        sheet.title(index, title)
        if index == 0 or not side_by_side:
            _ticks(axes.yaxis, row_labels, height)
        if index == len(panels) - 1 or side_by_side:
            _ticks(axes.xaxis, column_labels, width)
            axes.tick_params(axis="x", labelrotation=90 if upright else 0)
            axes.set_xlabel("; ".join(map(symbol, column_names)))

    sheet.legend = {verdict: Patch(color=colour) for verdict, colour in COLOURS.items()}
    dotted = any(outside for _, _, outside in panels)
    if dotted:
        sheet.legend["not covered"] = Line2D([], [], markersize=3, **DOT)
    sheet.caption = (f"One simultaneous test of the whole file, at level {result.alpha:g}. "
                     + ("A dot marks a cell that the bound does not cover. " if dotted else "")
                     + grid.caption())
    return sheet
