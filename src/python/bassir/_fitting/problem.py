"""Least squares on the sales of each period."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.optimize import least_squares

from .._contents import Array
from .models import Model
from .series import Series
from .space import Space

STEP = 1e-5  # of a difference; the curves are smooth to about 1e-10
MOST_EVALUATIONS = 300
WARINESS = 3  # of noise, against residuals


@dataclass(frozen=True)
class Point:
    x: Array
    residuals: Array
    has_converged: bool = True

    @property
    def sse(self) -> float:
        return float(self.residuals @ self.residuals)


class Problem:
    """Sales count in units of the largest."""

    def __init__(self, series: Series, space: Space, model: Model) -> None:
        self.series, self.space, self.model = series, space, model
        self.unit = float(series.sales.max())
        self.target = series.sales / self.unit
        self._rises = series.periods.rises(np.eye(len(series.periods.times())))

    def sales(self, x: Array, f: Array) -> Array:
        return np.asarray(self.space.market(x) / self.unit * (f @ self._rises))

    def at(self, x: Array) -> Point:
        # Where no curve can be solved, the fit is to turn back.
        return Point(x, np.nan_to_num(self.sales(x, self.model.f(x)) - self.target, nan=1e6))

    def noise(self, x: Array) -> Array:
        return self.sales(x, self.model.noise(x))

    def with_best_market(self, x: Array, f: Array) -> Point:
        shape = self.sales(x, f)
        if self.space.free[0] == "m" and shape @ self.target > 0:
            x = x.copy()
            x[0] = np.clip(x[0] + np.log(shape @ self.target / (shape @ shape)),
                           self.space.low[0], self.space.high[0])
        return Point(x, np.nan_to_num(self.sales(x, f) - self.target, nan=1e6))

    def jacobian(self, point: Point, moving: Array) -> Array:
        """With a column for each of those coordinates."""
        def column(j: int) -> Array:
            if not self.space.is_rate[j]:
                return np.asarray(point.residuals + self.target)
            moved = self.at(point.x + STEP * np.eye(len(moving))[j])
            return (moved.residuals - point.residuals) / STEP

        return np.transpose([column(j) for j in np.flatnonzero(moving)])

    def roughness(self, x: Array) -> float:
        return float(np.linalg.norm(self.noise(x)))

    def descend(self, start: Array, pinned: int | None = None, tolerance: float = 1e-10,
                roughness: float | None = None) -> Point:
        """To the nearest minimum, with one coordinate held or none.

        Where few nodes adopt, the noise of a simulation has minima of its own. So any beyond
        `roughness` counts as one more residual.
        """
        start = np.clip(start, self.space.low, self.space.high)
        moving = np.arange(len(start)) != pinned
        last = self.at(start)
        if not moving.any():
            return last

        def point_at(shift: Array) -> Point:
            nonlocal last
            x = start.copy()
            x[moving] += shift - 1
            if not np.array_equal(x, last.x):
                last = self.at(x)
            return last

        def excess(x: Array) -> float:
            return 0 if roughness is None else WARINESS * max(self.roughness(x) - roughness, 0)

        def residuals(shift: Array) -> Array:
            point = point_at(shift)
            return np.append(point.residuals, excess(point.x))

        def jacobian(shift: Array) -> Array:
            point = point_at(shift)
            own = excess(point.x)
            slopes = [(excess(point.x + STEP * unit) - own) / STEP if own else 0
                      for unit in np.eye(len(start))[moving]]
            return np.vstack([self.jacobian(point, moving), slopes])

        # SciPy makes its first step as long as the start is large, so that is put at 1.
        bounds = [(limit - start)[moving] + 1 for limit in (self.space.low, self.space.high)]
        found = least_squares(residuals, np.ones(moving.sum()), jacobian, bounds, ftol=tolerance,
                              xtol=1e-10, gtol=1e-15, max_nfev=MOST_EVALUATIONS)
        x = point_at(found.x).x
        # SciPy stays just inside its bounds.
        return Point(np.where(self.space.reaches_0 & (x < 1e-7), 0, x), found.fun[:-1],
                     found.status > 0)
