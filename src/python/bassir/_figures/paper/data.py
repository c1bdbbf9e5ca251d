"""What scripts/reproduce-paper.sh leaves in its folder."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from ..._contents import Array, InputError
from ..result import Result, load


def _table(path: Path) -> Array:
    try:
        return np.asarray(np.genfromtxt(path, delimiter=",", names=True))
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot read it: {error}") from error


def _finished(path: Path) -> Result:
    result = load(path)
    if result.caveat:
        raise InputError(f"{path}: {result.caveat}")
    return result


class PaperData:
    def __init__(self, folder: Path) -> None:
        self.rings = _finished(folder / "rings.h5")
        self.networks = _finished(folder / "networks.h5")
        self.half_life = _finished(folder / "half-life.h5")
        self.heterogeneity = _finished(folder / "heterogeneity.h5")
        self.nonlinear = _finished(folder / "nonlinear-recovery.h5")
        self.scaling = _finished(folder / "scaling.h5")
        self.exact_half_lives = _table(folder / "exact-half-lives.csv")
        self._exact_curves = _table(folder / "exact-curves.csv")

    def exact(self, result: Result, cell: int) -> Array:
        """The columns of `bassir theory` at a cell's r and times."""
        table = self._exact_curves
        rows = table[(table["r"] == result["r"][cell]) & np.isin(table["t"], result["t"][cell])]
        if len(rows) != len(result["t"][cell]):
            raise InputError(f"exact-curves.csv lacks times of r = {result['r'][cell]}")
        return np.asarray(rows)

    def half_life_ratio(self, other: str) -> tuple[Array, Array, Array]:
        """r/q, the one-sided ring's half-life over another network's, and its 95% error.

        The errors are added as if independent. Cells share clocks, so that overstates them.
        """
        result = self.half_life
        pair = [result.where(network=name) for name in ("ring-one-sided", other)]
        ratio = result["t_half"][pair[0]] / result["t_half"][pair[1]]
        relative = [[result.interval("t_half_sem", cell) / result["t_half"][cell] for cell in cells]
                    for cells in pair]
        error = ratio * np.hypot(relative[0], relative[1])
        return result["r"][pair[0]] / result["q"][pair[0]], ratio, error
