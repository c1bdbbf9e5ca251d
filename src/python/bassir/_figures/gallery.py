"""All the figures that suit some cells."""

from __future__ import annotations

from typing import Iterable, Iterator

from .._contents import InputError
from . import charts, nodes
from .grid import Grid
from .pages import PANELS_PER_SHEET, sheets
from .result import Result
from .sheet import Sheet
from .verdict_map import verdict_map

FORMATS = ("png", "pdf")
MAX_PANELS = 2 * PANELS_PER_SHEET


def gallery(result: Result, cells: Iterable[int], max_panels: int) -> Iterator[tuple[str, Sheet]]:
    grid = Grid(result, (cell for cell in cells if result["replicas"][cell] > 0))
    if not grid.cells:
        raise InputError("no cell to draw has any replicas yet")
    yield "verdicts", verdict_map(grid)
    drawn = {"curves": charts.curves(grid),
             "distance-lower": charts.distance(grid, "lower"),
             "distance-upper": charts.distance(grid, "upper"),
             "half-life": charts.half_life(grid),
             "outbreak": charts.outbreak(grid),
             "eta-shift": charts.eta_shift(grid),
             "eta-scaling": charts.eta_scaling(grid)}
    kinds = {**{name: sheets(chart, max_panels) for name, chart in drawn.items()},
             "nodes-degree": nodes.by_degree(grid, max_panels),
             "nodes-line": nodes.along_line(grid, max_panels),
             "nodes-map": nodes.on_lattice(grid, max_panels)}
    for name, pages in kinds.items():
        for page, sheet in enumerate(pages, start=1):
            yield name if page == 1 else f"{name}-{page}", sheet
