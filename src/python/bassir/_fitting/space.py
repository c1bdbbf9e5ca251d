"""The coordinates in which a fit searches."""

from __future__ import annotations

import itertools
from typing import Any

import numpy as np

from .._contents import Array
from .series import Series

NAMES = ("m", "p", "q", "r")
MOST_MARKET = 1000  # times the sales so far; a larger one stands for no limit


class Space:
    """m and p go by their logarithms. So do q and r, but for a straight part that reaches 0."""

    def __init__(self, series: Series, free: list[str], given: dict[str, float],
                 nodes: float = 1e12) -> None:
        self.free = free
        self.given = given
        self.span = span = float(series.periods.ends[-1])
        fastest = 100 / float(np.median(series.periods.ends - series.periods.starts))
        total = float(series.sales.sum())
        # Rates far below these hardly show. By count, q is smaller by the degree.
        units = {"q": 1e-3 / span, "r": 0.03 / span}
        self._units = np.array([units.get(name, 1) for name in free])
        self.reaches_0 = np.array([name in units for name in free])
        # With less advertising, most replicas of so many nodes would see none.
        limits = {"m": (total / MOST_MARKET, total * MOST_MARKET), "q": (0, fastest),
                  "p": (max(0.3 / nodes / span, 1e-14), fastest), "r": (0, fastest)}
        self.low, self.high = (self.point([limits[name][side] for name in free]) for side in (0, 1))
        self.is_rate = np.array([name != "m" for name in free])
        self.rates = [name for name in free if name != "m"]

    def point(self, values: Array | list[float]) -> Array:
        scaled = np.divide(values, self._units)
        return np.where(self.reaches_0, np.arcsinh(scaled), np.log(np.maximum(scaled, 1e-300)))

    def values(self, x: Array) -> Array:
        return np.asarray(self._units * np.where(self.reaches_0, np.sinh(x), np.exp(x)))

    def market(self, x: Array) -> float:
        return float(np.exp(x[0])) if self.free[0] == "m" else self.given["m"]

    def rates_at(self, x: Array) -> dict[str, float]:
        """Those that are free, and those that were given."""
        found = {**self.given, **dict(zip(self.free, self.values(x).tolist()))}
        return {name: value for name, value in found.items() if name != "m"}

    def guesses(self) -> list[Array]:
        """Over all scales that the series could show, and the user's own. m is left at its most."""
        by_name: dict[str, Any] = {
            "m": [np.inf], "p": np.geomspace(1e-3, 3, 5) / self.span,
            "q": np.geomspace(0.03, 300, 13) / self.span, "r": np.array([0.3, 3, 15]) / self.span}
        guesses = list(itertools.product(*(by_name[name] for name in self.free)))
        guesses += [tuple(self.given.get(name, guess[n]) for n, name in enumerate(self.free))
                    for guess in guesses]
        return [np.clip(self.point(list(guess)), self.low, self.high)
                for guess in dict.fromkeys(guesses)]
