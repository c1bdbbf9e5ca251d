"""Counts the entries of a pandas index in its own steps."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Callable

import numpy as np
import pandas

from .._contents import Array, InputError

MONTHS = {12: "year", 3: "quarter", 1: "month"}
LENGTHS = {"week": "7D", "day": "1D", "hour": "3600s", "minute": "60s", "second": "1s"}
OF_PERIODS = {"A": "year", "Y": "year", "Q": "quarter", "M": "month", "W": "week", "D": "day",
              "B": "business day", "H": "hour", "T": "minute", "MIN": "minute", "S": "second"}


@dataclass(frozen=True)
class Calendar:
    unit: str
    count: Callable[[Any], Array]  # an index in units, from any origin
    first: float = 0  # the count of the first period

    def ends(self, index: Any) -> Array:
        """The first period ends at 1."""
        return np.asarray(self.count(index) - self.first + 1)


def _several(count: int, unit: str) -> str:
    return unit if count == 1 else f"{count} {unit}s"


def _step_of(counts: Array) -> int:
    return max(int(np.gcd.reduce(np.diff(np.sort(counts)).astype(np.int64))), 1)


def _months_in(dates: Any) -> Array:
    return np.asarray(12 * dates.year + dates.month)


def _in_months(months: Callable[[Any], Array], index: Any) -> Calendar:
    step = _step_of(months(index))
    length = next(length for length in MONTHS if step % length == 0)
    return Calendar(_several(step // length, MONTHS[length]), lambda other: months(other) / step)


def _of_periods(index: Any) -> Calendar:
    def ordinals(other: Any) -> Array:
        periods = pandas.PeriodIndex([pandas.Period(one, index.freq) for one in other])
        return np.asarray(periods.asi8 / index.freq.n)

    code = index.freqstr.lstrip("0123456789")
    unit = OF_PERIODS.get(code.partition("-")[0].upper(), f"period of {code}")
    return Calendar(_several(index.freq.n, unit), ordinals)


def _evenly(index: Any, as_index: Callable[[Any], Any]) -> Calendar | None:
    """If every gap is a whole number of the least."""
    gaps = pandas.Series(index.sort_values()).diff().dropna()
    step = gaps.min()
    if (gaps % step != pandas.Timedelta(0)).any():
        return None
    units = (_several(step // pandas.Timedelta(length), name) for name, length in LENGTHS.items()
             if step % pandas.Timedelta(length) == pandas.Timedelta(0))
    return Calendar(next(units, str(step)),
                    lambda other: np.asarray((as_index(other) - index[0]) / step))


def _of_dates(index: Any) -> Calendar | None:
    def on_the_wall(other: Any) -> Any:
        """So that a day is one step, also where the clocks change."""
        return pandas.DatetimeIndex(other).tz_localize(None)

    def by_months() -> Calendar:
        return _in_months(lambda other: _months_in(on_the_wall(other)), index)

    def business_days(other: Any) -> Array:
        days = on_the_wall(other).values.astype("datetime64[D]")
        return np.asarray(np.busday_count("2000-01-03", days))

    dates = on_the_wall(index)
    if len(set(zip(dates.hour, dates.minute))) > 1:
        return _evenly(index, pandas.DatetimeIndex)
    is_monthly = len(set(_months_in(dates))) == len(dates)
    if is_monthly and (len(set(dates.day)) == 1 or dates.is_month_end.all()):
        return by_months()
    evenly = _evenly(dates, on_the_wall)
    if evenly and evenly.unit == "day" and set(dates.dayofweek) == set(range(5)):
        return Calendar("business day", business_days)
    # The first or the last working day of each month is no fixed date.
    is_near_a_turn = is_monthly and ((dates.day <= 4).all() or (dates.day >= 25).all())
    return by_months() if is_near_a_turn else evenly


def calendar_of(index: Any) -> Calendar | None:
    """None unless the index has dates, periods, durations or numbers."""
    if index.inferred_type in ("date", "datetime"):
        index = pandas.DatetimeIndex(index)
    kind = "P" if isinstance(index, pandas.PeriodIndex) else index.dtype.kind
    if kind not in "PMmiuf" or len(index) < 2:
        return None
    if index.hasnans or not index.is_unique:
        raise InputError("sales: the index has a missing or repeated entry; expected each period "
                         "once, or give the values alone")
    if kind in "iuf":
        step = _step_of(index.values)
        unit = "period" if step == 1 else f"{step} steps of the index"
        found = (Calendar(unit, lambda other: np.asarray(other, float) / step)
                 if (index.values % 1 == 0).all() else None)
    else:
        found = (_of_periods(index) if kind == "P" else _of_dates(index) if kind == "M"
                 else _evenly(index, pandas.TimedeltaIndex))
    if found is None:
        raise InputError("sales: the index has no regular step; give the periods' ends as `time`")
    return Calendar(found.unit, found.count, found.count(index).min())
