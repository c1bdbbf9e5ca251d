"""The bassir-plot command."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path
from typing import Iterator

import matplotlib.style

from . import charts, nodes, style
from .grid import Grid
from .pages import PANELS_PER_SHEET, sheets
from .paper.claims import claims
from .paper.data import PaperData
from .paper.figures import paper_figures
from .result import InputError, Result, load
from .sheet import Sheet
from .verdict_map import verdict_map


def _parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="bassir-plot", description="Draws a bassir result.")
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("result", nargs="?", type=Path, metavar="OUT.h5")
    source.add_argument("--paper", type=Path, metavar="DIR",
                        help="draw the paper's figures from what reproduce-paper.sh put in DIR")
    parser.add_argument("-o", "--output", type=Path, metavar="DIR",
                        help="the folder for the figures (default: OUT-figures)")
    parser.add_argument("--select", action="append", default=[], metavar="KEY=VALUE",
                        help="draw only these cells; repeat a key to allow several values")
    parser.add_argument("--format", action="append", choices=["png", "pdf", "svg"],
                        help="may be repeated (default: png and pdf)")
    parser.add_argument("--max-panels", type=int, default=2 * PANELS_PER_SHEET, metavar="N",
                        help="of each kind of figure (default: %(default)s)")
    options = parser.parse_args()
    if options.max_panels < 1:
        parser.error("--max-panels must be at least 1")
    if options.paper and options.select:
        parser.error("--select does not apply to --paper")
    return options


def _selected_cells(result: Result, selections: list[str]) -> list[int]:
    allowed: dict[str, set[int]] = {}
    for selection in selections:
        name, _, text = selection.replace("η=", "eta=", 1).partition("=")
        if name not in result.parameters:
            raise InputError(f"--select {selection}: expected a key among "
                             + ", ".join(result.parameters))
        try:
            cells = result.where(**{name: text if result.is_text(name) else float(text)})
        except ValueError as error:
            raise InputError(f"--select {selection}: expected a number") from error
        if not cells:
            values = [str(value) for value in dict.fromkeys(result[name].tolist())]
            raise InputError(f"--select {selection}: no such cell; {name} is one of "
                             + ", ".join(values[:20]) + (", ..." if len(values) > 20 else ""))
        allowed.setdefault(name, set()).update(cells)
    return sorted(set(range(len(result["cell"]))).intersection(*allowed.values()))


def _figures(options: argparse.Namespace) -> Iterator[tuple[str, Sheet]]:
    result = load(options.result)
    cells = _selected_cells(result, options.select)
    grid = Grid(result, (cell for cell in cells if result["replicas"][cell] > 0))
    if not grid.cells:
        raise InputError(f"{options.result}: " + ("no cell to draw has any replicas yet" if cells
                                                  else "no cell meets every --select"))
    if result.caveat:
        print(f"bassir-plot: warning: {options.result}: {result.caveat}", file=sys.stderr)
    yield "verdicts", verdict_map(grid)
    drawn = {"curves": charts.curves(grid),
             "distance-lower": charts.distance(grid, "lower"),
             "distance-upper": charts.distance(grid, "upper"),
             "half-life": charts.half_life(grid),
             "outbreak": charts.outbreak(grid),
             "eta-shift": charts.eta_shift(grid),
             "eta-scaling": charts.eta_scaling(grid)}
    for name, pages in {**{name: sheets(chart, options.max_panels) for name, chart in drawn.items()},
                        "nodes-degree": nodes.by_degree(grid, options.max_panels),
                        "nodes-line": nodes.along_line(grid, options.max_panels),
                        "nodes-map": nodes.on_lattice(grid, options.max_panels)}.items():
        for page, sheet in enumerate(pages, start=1):
            yield name if page == 1 else f"{name}-{page}", sheet


def main() -> int:
    options = _parse()
    folder = options.output or options.paper or Path(f"{options.result.stem}-figures")
    # The user's own matplotlibrc could send labels through TeX.
    matplotlib.style.use(["default", style.SETTINGS])
    try:
        paper = PaperData(options.paper) if options.paper else None
        for name, sheet in paper_figures(paper) if paper else _figures(options):
            folder.mkdir(parents=True, exist_ok=True)
            for path in sheet.save(folder / name, options.format or ["png", "pdf"]):
                print(path, flush=True)
        if paper:
            (folder / "claims.txt").write_text(claims(paper), encoding="utf-8")
            print(folder / "claims.txt")
    except (InputError, OSError) as error:
        print(f"bassir-plot: error: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    return 0
