"""The figure of one replica, on a sheet for each cell."""

from __future__ import annotations

import csv
import io
import subprocess
from pathlib import Path
from typing import Iterator

import numpy as np
from matplotlib import rcParams

from .._contents import Array, InputError
from . import style
from .grid import Grid
from .look import Replica
from .nodes import MAX_DOTS
from .pages import paged, titled_sheet
from .sheet import Sheet

STARTS = "by advertising, or at first"


def from_program(program: str, result: Path, number: int, inputs: Path | None,
                 cell: int) -> Replica:
    """Where the package has no compiled code."""
    command = [program, "replay", str(result.absolute()), f"--cell={cell}", f"--replica={number}",
               "--places", *([f"--inputs={inputs}"] if inputs else [])]
    done = subprocess.run(command, capture_output=True)
    if done.returncode != 0:
        said = done.stderr.decode(errors="replace").strip().rpartition("bassir: error: ")[2]
        raise (InputError if done.returncode == 2 else OSError)(said)
    _, *rows = csv.reader(io.StringIO(done.stdout.decode(), newline=""))
    nodes, times, _, causes, sources, x, y = zip(*rows)
    numbers = {node: n for n, node in enumerate(nodes)}
    return Replica(
        number, np.array([time or "nan" for time in times], float),
        np.array([numbers[source] if cause == "word-of-mouth" else -1
                  for cause, source in zip(causes, sources)]),
        *(np.array([place for place in places if place], float) for places in (x, y)))


def cascade_sizes(replica: Replica) -> Array:
    """A cascade is a node that no neighbour won over, with all those whom its word reached."""
    roots = np.where(replica.source < 0, np.arange(len(replica.source)), replica.source)
    while (roots != roots[roots]).any():
        roots = roots[roots]
    sizes = np.bincount(roots[np.isfinite(replica.t_adopted)])
    return np.asarray(sizes[sizes > 0])


def _starts(replica: Replica) -> Array:
    return np.asarray(np.isfinite(replica.t_adopted) & (replica.source < 0))


def _along_line(sheet: Sheet, replica: Replica) -> str:
    size = min(rcParams["lines.markersize"], max(0.8, 300 / len(replica.x)))
    for index, (label, nodes) in enumerate({"by word of mouth": replica.source >= 0,
                                            STARTS: _starts(replica)}.items()):
        look = style.series_style(index)
        look.update(linestyle="", markerfacecolor=look["color"], markeredgewidth=0)
        sheet.axes[0].plot(replica.x[nodes], replica.t_adopted[nodes], **look, markersize=size,
                           rasterized=len(replica.x) > MAX_DOTS)
        sheet.legend[label] = sheet.axes[0].plot([], [], **look)[0]
    sheet.axes[0].set_xlim(-1, len(replica.x))
    sheet.label("place along the line or ring", "time of adoption")
    return "Nodes that have not adopted by the last time are left out."


def _on_lattice(sheet: Sheet, replica: Replica) -> str:
    axes, side, starts = sheet.axes[0], int(replica.x.max()) + 1, _starts(replica)
    image = axes.imshow(replica.t_adopted.reshape(side, side), origin="lower", cmap="viridis",
                        interpolation="nearest")
    sheet.figure.colorbar(image, cax=axes.inset_axes((1.04, 0, 0.05, 1)), label="time of adoption")
    look = {"linestyle": "", "marker": "o", "color": "#D55E00", "markeredgewidth": 0}
    axes.plot(replica.x[starts], replica.y[starts], **look, markersize=min(4, 100 / side),
              rasterized=bool(starts.sum() > MAX_DOTS))
    sheet.legend[STARTS] = axes.plot([], [], **look)[0]
    sheet.label("$x$", "$y$")
    return "White nodes have not adopted by the last time."


def _cascades(sheet: Sheet, replica: Replica) -> str:
    axes, sizes = sheet.axes[0], cascade_sizes(replica)
    values, counts = np.unique(sizes, return_counts=True)
    axes.set(xscale="log", yscale="log", xlim=(0.8, max(10, 1.25 * sizes.max(initial=0))),
             ylim=(0.8, max(10, 1.25 * len(sizes))))
    sheet.legend["cascades"] = axes.plot(values, counts[::-1].cumsum()[::-1],
                                         **{**style.series_style(0), "linestyle": ""})[0]
    sheet.label("adopters in a cascade", "cascades of that size or more")
    return (f"{len(sizes):,} cascades have {sizes.sum():,} adopters. Each starts at a node that "
            "advertising won, or at an initial adopter.")


def sheets(grid: Grid) -> Iterator[Sheet]:
    if grid.look.replay is None:
        return
    listed = [cell for cell in grid.cells if grid.result["network_definition"][cell] != "complete"]
    if grid.look.axes is not None and len(listed) > 1:
        raise InputError("ax: this figure shows one cell; select it")
    for cells, note in paged(listed, grid.look.max_panels):
        for cell in cells:
            replica = grid.look.replay(cell)
            sheet = titled_sheet(grid, [f"cell {grid.result['cell'][cell]}, "
                                        f"replica {replica.number}"])
            draw = _on_lattice if replica.y.size else _along_line if replica.x.size else _cascades
            alone = Grid(grid.result, [cell])
            sheet.caption = f"{draw(sheet, replica)} {alone.caption()} {note}"
            yield sheet
