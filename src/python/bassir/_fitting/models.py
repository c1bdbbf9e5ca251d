"""f at some times, as a smooth function of the rates."""

from __future__ import annotations

import itertools
from dataclasses import dataclass, field, replace
from functools import reduce
from typing import Any, Callable, Protocol

import numpy as np

from .. import _core
from .._batches import means_and_shares, unpacked
from .._contents import Array, InputError
from .._simulate import checked, contents_in
from .._watch import watched
from .space import Space

CELLS_AT_ONCE = 256


class Model(Protocol):
    def f(self, x: Array) -> Array:
        ...

    def noise(self, x: Array) -> Array:
        """Each batch's share of the error of f, as [batch][time]."""

    def at_times(self, times: Array) -> Model:
        ...


@dataclass(frozen=True)
class Exact:
    curves: _core.ExactModel
    space: Space
    times: Array
    look: Callable[[], None]  # called during the work

    def f(self, x: Array) -> Array:
        self.look()
        rates = self.space.rates_at(x)
        return np.array(self.curves.f(rates["p"], rates["q"], rates.get("r", 0),
                                      self.times.tolist()))

    def noise(self, x: Array) -> Array:
        return np.zeros((0, len(self.times)))

    def at_times(self, times: Array) -> Exact:
        return replace(self, times=times)


@dataclass(frozen=True)
class Simulated:
    """On fixed random numbers a simulated f is a step function of the rates, and shows an optimiser
    no slope. So it is simulated only at knots, as they are needed, and is cubic between them."""

    network: Any
    keys: dict[str, Any]
    threads: int | None
    nodes: int
    space: Space
    times: Array
    look: Callable[[], None]
    replicas: int
    spacing: float  # of the knots
    _knots: dict[tuple[int, ...], Array] = field(init=False, default_factory=dict)
    _stencil: dict[tuple[int, ...], Array] = field(init=False, default_factory=dict)  # the last

    def directly(self, points: list[Array]) -> Array:
        """As [point][f, and then its noise][time]."""
        parts = []
        for first in range(0, len(points), CELLS_AT_ONCE):
            grids = [self.space.rates_at(x) for x in points[first:first + CELLS_AT_ONCE]]
            keys = {**self.keys, "replicas": self.replicas, "time": self.times, "grid": grids}
            call = checked(self.network, keys, None, self.threads)[1]
            if call.cells() != len(grids):
                raise InputError("free: the network's table gives a rate, so that cannot be fitted")
            found = contents_in(watched(lambda: call.run(False, False), self.look, call.stop))
            sums, sizes = (unpacked(found.variables[f"batch_{name}"].values)
                           for name in ("adopted", "replicas"))
            means, shares = means_and_shares(sums / self.nodes, sizes[:, None])
            parts.append(np.concatenate([means[:, None], shares.swapaxes(1, 2)], axis=1))
        return np.concatenate(parts)

    def _around(self, x: Array) -> tuple[Array, list[tuple[int, ...]]]:
        """The weights of the knots, four along each rate."""
        is_rate = self.space.is_rate
        place = x[is_rate] / self.spacing
        lowest = np.ceil(self.space.low[is_rate] / self.spacing)
        first = np.maximum(np.floor(place) - 1, lowest).astype(int)
        weights = [np.array([-(u - 1) * (u - 2) * (u - 3) / 6, u * (u - 2) * (u - 3) / 2,
                             -u * (u - 1) * (u - 3) / 2, u * (u - 1) * (u - 2) / 6])
                   for u in place - first]
        knots = list(itertools.product(*(range(start, start + 4) for start in first.tolist())))
        if missing := [knot for knot in knots if knot not in self._knots]:
            points = np.tile(x, (len(missing), 1))
            points[:, is_rate] = np.array(missing) * self.spacing
            self._knots.update(zip(missing, self.directly(list(points))))
        return reduce(np.multiply.outer, weights, np.ones(1)).ravel(), knots

    def _cubic(self, x: Array, rows: slice) -> Array:
        weights, knots = self._around(x)
        if knots[0] not in self._stencil:
            self._stencil.clear()
            self._stencil[knots[0]] = np.stack([self._knots[knot] for knot in knots], axis=-1)
        return np.asarray(self._stencil[knots[0]][rows] @ weights)

    def f(self, x: Array) -> Array:
        return np.asarray(self._cubic(x, slice(1))[0])

    def noise(self, x: Array) -> Array:
        return self._cubic(x, slice(1, None))

    def knots(self) -> int:
        return len(self._knots)

    def at_times(self, times: Array) -> Simulated:
        return self if np.array_equal(times, self.times) else replace(self, times=times)
