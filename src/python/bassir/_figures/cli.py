"""The bassir-plot command."""

from __future__ import annotations

import argparse
import sys
from functools import partial
from pathlib import Path
from typing import Callable, Iterator

from .._contents import Contents, InputError
from .._rounding import with_rounding_warning
from . import style
from .gallery import FORMATS, KINDS, gallery
from .look import MAX_PANELS, Look, Replica
from .paper.claims import claims
from .paper.data import PaperData
from .paper.figures import paper_figures
from .replica import from_program
from .result import Result, contents_at, result_of
from .sheet import Sheet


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
    parser.add_argument("--only", action="append", default=[], choices=KINDS, metavar="NAME",
                        help=f"draw this figure; may be repeated ({', '.join(KINDS)})")
    parser.add_argument("--replica", type=int, metavar="K",
                        help="draw this replica of each cell, and by default nothing else")
    parser.add_argument("--inputs", type=Path, metavar="DIR",
                        help="with --replica: the folder of the network files")
    parser.add_argument("--format", action="append", choices=["png", "pdf", "svg"],
                        help="may be repeated (default: png and pdf)")
    parser.add_argument("--max-panels", type=int, default=MAX_PANELS, metavar="N",
                        help="of each kind of figure (default: %(default)s)")
    options = parser.parse_args()
    if options.max_panels < 1:
        parser.error("--max-panels must be at least 1")
    for name in ("select", "only", "replica"):
        if options.paper and getattr(options, name) not in ([], None):
            parser.error(f"--{name} does not apply to --paper")
    if options.inputs and options.replica is None:
        parser.error("--inputs needs --replica")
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


def _replayer(options: argparse.Namespace, contents: Contents,
              program: str | None) -> Callable[[int], Replica] | None:
    if options.replica is None:
        return None
    if program:
        return partial(from_program, program, options.result, options.replica, options.inputs)
    from .._dataset import Origin
    from .._replay import for_figure

    return partial(for_figure, contents, options.replica, Origin(str(options.result)),
                   options.inputs)


def _figures(options: argparse.Namespace, program: str | None) -> Iterator[tuple[str, Sheet]]:
    contents = with_rounding_warning(contents_at(options.result), options.result, program)
    result = result_of(contents)
    cells = _selected_cells(result, options.select)
    if not cells:
        raise InputError(f"{options.result}: no cell meets every --select")
    for text in contents.warnings():
        print(f"bassir-plot: warning: {options.result}: {text}", file=sys.stderr)
    replay = _replayer(options, contents, program)
    only = tuple(options.only or (["replica"] if replay else []))
    return gallery(result, cells, Look(options.max_panels, only, replay=replay))


def main(program: str | None = None) -> int:
    """`program` is the path of bassir, where the package has no compiled code."""
    options = _parse()
    folder = options.output or options.paper or Path(f"{options.result.stem}-figures")
    try:
        paper = PaperData(options.paper) if options.paper else None
        with style.applied():
            for name, sheet in paper_figures(paper) if paper else _figures(options, program):
                for path in sheet.save(folder / name, options.format or FORMATS):
                    print(path, flush=True)
        if paper:
            (folder / "claims.txt").write_text(claims(paper), encoding="utf-8")
            print(folder / "claims.txt")
    except (InputError, OSError) as error:
        print(f"bassir-plot: error: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    return 0
