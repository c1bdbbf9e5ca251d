"""All the figures that suit some cells."""

from __future__ import annotations

from functools import partial
from typing import Callable, Iterable, Iterator

from .._contents import InputError
from . import charts, nodes, questions, replica
from .grid import Grid
from .look import Look
from .pages import Chart, sheets
from .result import Result
from .sheet import Sheet
from .verdict_map import verdict_map

FORMATS = ("png", "pdf")
TAKE_OBSERVED = ("curves", "sales", "spread")


def _paged(chart: Callable[[Grid], Chart]) -> Callable[[Grid], Iterable[Sheet]]:
    return lambda grid: sheets(chart(grid), grid.look.max_panels)


# How each is drawn, and what it needs beyond any cell.
KINDS: dict[str, tuple[Callable[[Grid], Iterable[Sheet]], str]] = {
    "verdicts": (lambda grid: [verdict_map(grid)], ""),
    "curves": (_paged(charts.curves), ""),
    "distance-lower": (_paged(partial(charts.distance, side="lower")), ""),
    "distance-upper": (_paged(partial(charts.distance, side="upper")), ""),
    "half-life": (_paged(charts.half_life), "a cell that reaches 1/2, with p and q above 0"),
    "outbreak": (_paged(charts.outbreak), "cells with p = 0 and r > 0, at several q or r"),
    "eta-shift": (_paged(charts.eta_shift), "cells with eta > 0, and eta = 0 as their baseline"),
    "eta-scaling": (_paged(charts.eta_scaling), "several eta > 0, and eta = 0 as their baseline"),
    "nodes-degree": (nodes.by_degree, "`node_times`"),
    "nodes-line": (nodes.along_line, "`node_times`, on a line or a ring"),
    "nodes-map": (nodes.on_lattice, "`node_times`, on a 2D lattice"),
    "sales": (_paged(questions.sales), "successive samples, from a run of release 1.2 or later"),
    "shift": (_paged(questions.shift), "a cell that differs from its `baseline`"),
    "segments": (_paged(questions.segments), "a `population` with segments"),
    "causes": (_paged(questions.causes), "`causes: true`"),
    "sizes": (_paged(questions.sizes), "`size_times`"),
    "spread": (_paged(questions.spread), "`keep` above 0"),
    "replica": (replica.sheets, "the number of a replica, and a network other than `complete`"),
}


def _check(result: Result, look: Look) -> None:
    for name in look.only:
        if name not in KINDS:
            raise InputError(f"only: expected one of {', '.join(KINDS)}; not {name!r}")
    for key in look.hue:
        if key not in result.parameters:
            raise InputError(f"hue: expected one of {', '.join(result.parameters)}; not {key!r}")
    if look.axes is not None and (len(look.only) != 1 or look.only == ("verdicts",)):
        raise InputError("ax: expected `only` to name one figure, other than verdicts")
    if look.replay and "replica" not in look.only:
        raise InputError("the number of a replica is only for the figure `replica`")
    if look.observed is None:
        return
    if look.only and (not set(look.only) & set(TAKE_OBSERVED)
                      or {"sales", "spread"} <= set(look.only)):
        raise InputError(f"observed: expected one of the figures {', '.join(TAKE_OBSERVED)}")
    if (look.observed[1] > 1).any() and look.only != ("sales",):
        raise InputError("observed: expected adopted fractions; divide by the size of the market")


def gallery(result: Result, cells: Iterable[int], look: Look) -> Iterator[tuple[str, Sheet]]:
    _check(result, look)
    grid = Grid(result, (cell for cell in cells if result["replicas"][cell] > 0), look)
    if not grid.cells:
        raise InputError("no cell to draw has any replicas yet")
    for name in dict.fromkeys(look.only or KINDS):
        draw, need = KINDS[name]
        page = 0
        for page, sheet in enumerate(draw(grid), start=1):
            yield name if page == 1 else f"{name}-{page}", sheet
        if look.only and page == 0:
            raise InputError(f"the figure {name} needs {need}")
