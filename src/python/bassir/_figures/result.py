"""A result as the figures use it."""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from scipy.special import stdtrit

from .._contents import Array, Contents, InputError
from .._file import read


@dataclass(frozen=True)
class Result:
    datasets: dict[str, Array]
    parameters: list[str]  # the keys of the grid, in its order
    alpha: float
    caveat: str  # not empty if the file is unfinished or only a shard, or may be biased
    baseline_keys: tuple[str, ...] = ()  # empty unless the experiment names a baseline

    def __getitem__(self, name: str) -> Array:
        return self.datasets[name]

    def is_text(self, name: str) -> bool:
        return self[name].dtype.kind in "OU"

    def proven_lower(self, cell: int) -> Array | None:
        """None where the theorem does not apply, or the file is older than it."""
        curve = self.datasets["f_lower_proven"][cell] if "f_lower_proven" in self.datasets else None
        return None if curve is None or np.isnan(curve).all() else curve

    def interval(self, name: str, cell: int) -> Array:
        """Half the width of the 95% confidence interval that goes with a standard error."""
        kind = "shift_" if "shift" in name else "sales_" if re.search("sales|peak", name) else ""
        freedom = self[kind + "degrees_of_freedom"][cell]
        return np.asarray(stdtrit(freedom, 0.975) * self[name][cell])

    def where(self, **wanted: Any) -> list[int]:
        """The cells that have these parameters; numbers are compared as figures print them."""
        keep = np.ones(len(self["cell"]), dtype=bool)
        for name, value in wanted.items():
            keep &= (self[name] == value if self[name].dtype.kind != "f"
                     else np.isclose(self[name], value, rtol=5e-4, atol=0))
        return [int(cell) for cell in np.flatnonzero(keep)]

    def find(self, **wanted: Any) -> int:
        cells = self.where(**wanted)
        if len(cells) != 1:
            raise InputError(f"expected one cell with {wanted}, found {len(cells)}")
        return cells[0]


def result_of(contents: Contents) -> Result:
    caveats = [contents.caveat()] if contents.caveat() else []
    if "rounding_warning" in contents.attributes:
        caveats.append("some cells of release 1.0 may be wrong")
    return Result({name: one.values for name, one in contents.variables.items()},
                  contents.parameters(), float(contents.attributes["alpha"]), ", ".join(caveats),
                  tuple(contents.attributes.get("baseline_keys", "").split()))


def contents_at(path: Path) -> Contents:
    try:
        return read(path)
    except OSError as error:
        raise InputError(f"{path}: cannot read it: {error.strerror}") from error


def load(path: Path) -> Result:
    return result_of(contents_at(path))
