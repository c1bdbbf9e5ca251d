"""What the user asked of the figures."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Callable, Mapping

import numpy as np

from .._contents import Array, InputError
from .._numbers import refuse_durations

PANELS_PER_SHEET = 12
MAX_PANELS = 2 * PANELS_PER_SHEET


@dataclass(frozen=True)
class Replica:
    """By node. The places are empty unless the network is a line, a ring or a 2D lattice."""

    number: int
    t_adopted: Array
    source: Array  # the node that won it over, or -1
    x: Array
    y: Array


@dataclass(frozen=True)
class Look:
    max_panels: int = MAX_PANELS
    only: tuple[str, ...] = ()  # the kinds of figure; empty for all that suit the cells
    hue: tuple[str, ...] = ()  # the keys that differ between the lines of a panel
    observed: tuple[Array, Array] | None = None  # times and values
    bounds: bool = True
    axes: Any = None  # the user's own, which take all the lines
    replay: Callable[[int], Replica] | None = None  # gives the chosen replica of a cell


def observations(given: Any) -> tuple[Array, Array]:
    """From a Series, a DataArray or a dictionary by time, or from the times and the values."""
    if getattr(given, "ndim", None) == 1 and hasattr(given, "dims"):
        given = (given[given.dims[0]].values, given.values)
    elif isinstance(given, Mapping) or (hasattr(given, "items") and given.ndim == 1):
        refuse_durations(getattr(given, "index", None), "observed")
        given = tuple(zip(*given.items()))
    elif hasattr(given, "columns"):
        names = sorted(given.columns, key=lambda name: bool(name != "t"))
        given = tuple(given[name] for name in names)
    try:
        for column in given:
            refuse_durations(column, "observed")
        times, values = columns = np.array(given, float)
        if columns.ndim == 2:
            return times, values
    except InputError:
        raise
    except (TypeError, ValueError):
        pass
    raise InputError("observed: expected numbers by time, as a pair (times, values), a dictionary "
                     "or a Series")
