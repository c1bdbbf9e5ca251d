"""Sorts cells into panels and series by their parameters."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from typing import Any, Iterable, Sequence

import numpy as np

from .._contents import Array
from .look import Look
from .result import Result

MAX_SERIES = 8  # more lines than this cannot be told apart
OF_THE_START = ("initial", "seeding", "adopters")  # together they name one choice of adopters


@dataclass(frozen=True)
class Panel:
    title: str
    series: dict[tuple[Any, ...], list[int]]  # the cells of each line, by what tells it apart


def _digits_to_tell(values: list[float]) -> int:
    return next(digits for digits in range(4, 18)
                if len({f"{value:.{digits}g}" for value in values}) == len(values))


class Grid:
    """Some cells of a result, and which parameters vary among them."""

    def __init__(self, result: Result, cells: Iterable[int], look: Look = Look()) -> None:
        self.result, self.look = result, look
        self.cells = list(cells)
        self._keys = {name: result[name].tolist() for name in result.parameters}
        self._keys["M"] = self._size_classes()
        self.varied = [name for name in result.parameters if len(self.values(name)) > 1]
        self._digits = {name: _digits_to_tell(self.values(name)) for name in result.parameters
                        if not result.is_text(name)}

    def among(self, is_usable: Array | bool) -> Grid:
        """`is_usable` is by cell of the result."""
        usable = np.broadcast_to(is_usable, self.result["cell"].shape)
        return Grid(self.result, (cell for cell in self.cells if usable[cell]), self.look)

    def _size_classes(self) -> list[int]:
        """Puts a lattice of 10,648 nodes with the rings of 10,000 that it was asked to match."""
        networks, sizes = self._keys["network"], self._keys["M"]
        by_network = defaultdict(set)
        for cell in self.cells:
            by_network[networks[cell]].add(sizes[cell])
        ladders = {network: sorted(found) for network, found in by_network.items()}
        classes = list(sizes)
        if len({len(ladder) for ladder in ladders.values()}) == 1:
            for cell in self.cells:
                classes[cell] = ladders[networks[cell]].index(sizes[cell])
        return classes

    def key(self, cell: int, names: Sequence[str]) -> tuple[Any, ...]:
        return tuple(self._keys[name][cell] for name in names)

    def values(self, name: str) -> list[Any]:
        """Words in the experiment's order, and numbers from the smallest."""
        found = list(dict.fromkeys(self._keys[name][cell] for cell in self.cells))
        return found if self.result.is_text(name) else sorted(found)

    def groups(self, names: Sequence[str]) -> list[list[int]]:
        """The cells, split by these parameters and ordered by them."""
        ranks = [{value: rank for rank, value in enumerate(self.values(name))} for name in names]
        found = defaultdict(list)
        for cell in self.cells:
            found[tuple(rank[key] for rank, key in zip(ranks, self.key(cell, names)))].append(cell)
        return [found[key] for key in sorted(found)]

    def value_text(self, name: str, cells: Sequence[int]) -> str:
        values = sorted(set(self.result[name][cells].tolist()))
        if self.result.is_text(name):
            return str(values[0])
        if name in ("M", "initial"):
            return "–".join(f"{M:,}" for M in sorted({values[0], values[-1]}))
        return f"{values[0]:.{self._digits[name]}g}"

    def describe(self, names: Sequence[str], cells: Sequence[int]) -> str:
        """As in "ring, r = 0.1"."""
        return ", ".join(("" if name == "network" else f"{symbol(name)} = ")
                         + self.value_text(name, cells) for name in names)

    def caption(self) -> str:
        """What all the cells share, less what is switched off, and how far they have got."""
        names = [name for name in self.result.parameters if name not in self.varied
                 and (name in ("M", "p", "q", "r") or self.values(name) != [0])]
        replicas = self.result["replicas"][self.cells]
        count = f"{replicas.min():,}" + (f" to {replicas.max():,}" if np.ptp(replicas) else "")
        parts = [f"Replicas per cell: {count}", self.describe(names, self.cells),
                 self.result.caveat.upper()]
        return "; ".join(filter(None, parts)) + "."

    def first_varied(self, names: Sequence[str]) -> str:
        known = [name for name in names if name in self.result.parameters]
        return next((name for name in known if name in self.varied), known[0])

    def series(self, preferred: Sequence[str], along: str = "") -> list[str]:
        """The parameters that differ between the lines of a panel."""
        names = [*self.look.hue, *(self.varied if self.look.axes is not None else [])]
        preferred = [name for name in preferred if name != along]
        names = [name for name in dict.fromkeys(names) if name != along]
        if names or not preferred:
            return names
        first = self.first_varied(preferred)
        starts = [name for name in OF_THE_START if name in self.varied and name != along]
        return starts if first in starts else [first]

    def compared(self, rest: Sequence[str]) -> list[str]:
        """The keys that the user is likeliest to compare, from those of a named baseline on."""
        first = [*self.result.baseline_keys, "campaign", "population", "adopters", "seeding"]
        return [*(name for name in first if name in self.varied), *rest]

    def panels(self, series: str | Sequence[str], along: str = "") -> list[Panel]:
        """A panel for each combination of the parameters other than `series` and `along`."""
        series = [series] if isinstance(series, str) else series
        others = [name for name in self.varied if name not in (*series, along)]
        others.sort(key=lambda name: name == "r")  # so that r runs along the rows
        order = {self.key(cells[0], series): rank for rank, cells in enumerate(self.groups(series))}
        lines_each = MAX_SERIES if self.look.axes is None else len(order)
        panels = []
        for cells in self.groups(others):
            lines: dict[int, dict[tuple[Any, ...], list[int]]] = defaultdict(dict)
            for cell in sorted(cells, key=lambda cell: order[self.key(cell, series)]):
                value = self.key(cell, series)
                lines[order[value] // lines_each].setdefault(value, []).append(cell)
            panels += [Panel(self.describe(others, cells), part) for part in lines.values()]
        return panels


def symbol(name: str) -> str:
    return {"eta": "η", "r_nl": "rₙₗ"}.get(name, name)
