"""Spreads the panels of one kind of figure over as many sheets as they need."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Callable, Iterator, Sequence, TypeVar

import numpy as np

from .._contents import InputError
from . import campaigns, style
from .grid import Grid, Panel
from .look import PANELS_PER_SHEET
from .sheet import Sheet, SheetOnAxes

Item = TypeVar("Item")


@dataclass(frozen=True)
class Line:
    label: str
    style: int
    cells: list[int]


@dataclass(frozen=True)
class Chart:
    """One kind of figure. `draw` fills a panel, and returns its entries for the legend."""

    grid: Grid
    preferred: Sequence[str]  # the first of these that varies differs between the lines
    draw: Callable[[Any, list[Line]], dict[str, Any]]
    x_label: str
    y_label: str
    caption: str
    along: str = ""  # the parameter on the x axis, if that is not time
    takes_observed: bool = False


def titled_sheet(grid: Grid, titles: list[str], columns: int = 0) -> Sheet:
    if grid.look.axes is not None:
        if len(titles) > 1:
            raise InputError("ax: this figure has a panel for each cell; select one cell")
        return SheetOnAxes(grid.look.axes)
    longest = max(map(len, titles))
    sheet = Sheet(len(titles), columns, gap=(0.62, 0.55 + 0.13 * min(longest // 28, 3)))
    for index, title in enumerate(titles):
        sheet.title(index, title)
    return sheet


def _sheet(chart: Chart, series: list[str], panels: list[Panel], note: str) -> Sheet:
    grid = chart.grid
    groups = grid.groups(series)
    rank = {grid.key(cells[0], series): i for i, cells in enumerate(groups)}
    labels = [grid.describe(series, cells) for cells in groups]
    in_pairs = 2 < len(panels) <= 8 and "r" != chart.along and len(grid.values("r")) == 2
    sheet = titled_sheet(grid, [panel.title for panel in panels], columns=2 if in_pairs else 0)
    entries = {}
    for axes, panel in zip(sheet.axes, panels):
        lines = [Line(labels[rank[value]], rank[value], cells)
                 for value, cells in panel.series.items()]
        entries.update(chart.draw(axes, lines))
        if chart.takes_observed and grid.look.observed is not None:
            entries["observed"] = axes.plot(*grid.look.observed, **style.OBSERVED)[0]
        if not chart.along:
            entries.update(campaigns.shade(axes, grid.result,
                                           {line.cells[0]: line.style for line in lines}))
    sheet.legend = {**{label: entries[label] for label in labels if label in entries}, **entries}
    sheet.label(chart.x_label, chart.y_label)
    sheet.caption = " ".join(filter(None, [chart.caption, grid.caption(), note]))
    return sheet


def paged(panels: list[Item], max_panels: int) -> Iterator[tuple[list[Item], str]]:
    """Beyond `max_panels`, takes panels evenly from all, with a note that says so."""
    note = ""
    if len(panels) > max_panels:
        note = f"Shows {max_panels} of {len(panels)} panels; see --select and --max-panels."
        panels = [panels[round(i)] for i in np.linspace(0, len(panels) - 1, max_panels)]
    for first in range(0, len(panels), PANELS_PER_SHEET):
        yield panels[first:first + PANELS_PER_SHEET], note


def sheets(chart: Chart, max_panels: int) -> Iterator[Sheet]:
    grid = chart.grid
    series = grid.series(chart.preferred, chart.along)
    for panels, note in paged(grid.panels(series, chart.along), max_panels):
        yield _sheet(chart, series, panels, note)
