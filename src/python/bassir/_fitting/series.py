"""The user's sales, as periods with a start and an end."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas

from .._contents import Array, InputError
from .._numbers import refuse_durations
from .calendar import Calendar, calendar_of


@dataclass(frozen=True)
class Periods:
    starts: Array
    ends: Array

    def times(self) -> Array:
        """At which a model must know f."""
        return np.union1d(self.starts, self.ends)

    def rises(self, f: Array) -> Array:
        """From values at those times, along the last axis."""
        at = np.searchsorted(self.times(), [self.starts, self.ends])
        return np.asarray(f[..., at[1]] - f[..., at[0]])


@dataclass(frozen=True)
class Series:
    periods: Periods
    sales: Array
    unit: str  # of time
    calendar: Calendar | None = None  # where an index of dates gave the times


def increasing_times(time: Any) -> Array:
    refuse_durations(time, "time")
    try:
        times: Array = np.atleast_1d(np.array(time, float))
    except (TypeError, ValueError):
        times = np.empty(0)
    if times.ndim != 1 or not times.size or not (np.isfinite(times).all() and times[0] >= 0
                                                 and (np.diff(times) > 0).all()):
        raise InputError("time: expected the periods' ends, as increasing numbers counted from the "
                         "launch")
    return times


def _values_of(sales: Any) -> Array:
    refuse_durations(sales, "sales")
    try:
        if isinstance(sales, pandas.Series):
            sales = sales.to_numpy(float, na_value=np.nan)
        values = np.array(sales, float)
        if isinstance(sales, np.ma.MaskedArray):
            values[sales.mask] = np.nan
    except (TypeError, ValueError) as error:
        raise InputError(f"sales: expected numbers, but {error}") from None
    if values.ndim != 1:
        raise InputError("sales: expected a list, an array or a Series with one number for each "
                         "period; of a table, give one column")
    return np.asarray(values)


def _check(values: Array, labels: Any, cumulative: bool) -> None:
    """`labels` are what the user calls each value."""
    known = np.flatnonzero(~np.isnan(values))
    for at in known[(values[known] < 0) | np.isinf(values[known])]:
        raise InputError(f"sales: expected 0 or more in each period, not {values[at]:g} "
                         f"at {labels[at]}")
    for fall in np.flatnonzero((np.diff(values[known]) < 0) & bool(cumulative)):
        before, at = known[fall:fall + 2]
        raise InputError(f"sales: cumulative values cannot fall, but {values[before]:g} is "
                         f"followed by {values[at]:g} at {labels[at]}")
    if known.size and not values[known].any():
        raise InputError("sales: expected some above 0")


def _ends_by_time(time: Any, count: int, doubts: list[str]) -> Array:
    ends = increasing_times(time)
    if len(ends) != count or ends[0] == 0:
        raise InputError(f"time: expected the end of each of the {count} periods, after the launch "
                         f"at 0; not {len(ends)} times from {ends[0]:g}")
    if count > 1 and ends[0] > 10 * np.diff(ends).max():
        doubts.append(f"time: the first period runs from the launch at 0 to {ends[0]:g}, far "
                      "longer than any other; if these are dates, count them from the launch")
    return ends


def series_of(sales: Any, time: Any, cumulative: bool, doubts: list[str]) -> Series:
    """Adds to `doubts` what may not be as the user meant."""
    values = _values_of(sales)
    has_index = isinstance(sales, pandas.Series)
    labels = sales.index if has_index else [f"position {n}" for n in range(len(values))]
    calendar = calendar_of(sales.index) if has_index and time is None else None
    unit = calendar.unit if calendar else "period" if time is None else "unit of time"
    ends = np.arange(1.0, len(values) + 1) if calendar is None else calendar.ends(labels)
    if calendar and labels.dtype.kind in "iuf":
        if (np.diff(ends) < 0).any():
            raise InputError("sales: the numbers of the index are out of order; if they count "
                             "periods, use sort_index(), and else give the values alone")
        if gaps := int(ends[-1]) - len(ends):
            doubts.append(f"sales: the index skips {gaps} of its numbers, which count as missing "
                          "periods; if they only number rows, give the values alone")
        calendar = None
    elif calendar:
        order = np.argsort(ends)
        values, labels, ends = values[order], labels[order], ends[order]
    starts = ends - 1
    if time is not None:
        ends = _ends_by_time(time, len(values), doubts)
        starts = np.append(0, ends[:-1])
    _check(values, labels, cumulative)

    known = ~np.isnan(values)
    values, starts, ends = values[known], starts[known], ends[known]
    if cumulative:  # a missing total joins its period to the next
        values, starts = np.diff(values, prepend=0), np.append(0, ends)[:-1]
    elif (np.diff(values) >= 0).all():
        doubts.append("sales: the series never falls; if it is a running total, set "
                      "cumulative=True")
    return Series(Periods(starts, ends), values, unit, calendar)
