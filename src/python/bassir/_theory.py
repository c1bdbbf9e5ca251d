"""The exact curves."""

from __future__ import annotations

import operator
from typing import Any, Iterable

import xarray

from . import _core
from ._experiment import as_yaml
from ._numbers import as_float
from ._watch import watched


def theory(p: float, q: float, r: float = 0, *, r_nl: float = 0, eta: float = 0,
           distribution: str = "uniform", rates: Iterable[str] = ("p", "q", "r"),
           coupling: str = "independent", initial: float | str = 0, end: float | None = None,
           points: int | None = None, time: Iterable[float] | None = None,
           campaign: Any = None, population: Any = None) -> xarray.Dataset:
    """The curves of infinitely large networks, as `bassir theory` prints them.

    Parameters
    ----------
    p, q, r
        The rates of advertising, word of mouth and recovery. One below 1e-15 counts as 0.
    r_nl
        The rate of nonlinear recovery, for `nonspatial_nl`.
    eta, distribution, rates, coupling
        The heterogeneity, and the rates that it applies to, for the matched curves.
    initial
        The fraction that is contagious at t = 0.
    end, points
        So many times (201) from 0 to `end`; by default until the one-sided curve reaches 0.99.
    time
        A list of increasing times instead.
    campaign
        One campaign, as `simulate` takes it: {"p_factor": {0: 5, 10: 1}}.
    population
        One population, as `simulate` takes it, placed at random. The matched curves are those of
        its segments, and the others take its mean rates.

    Returns
    -------
    xarray.Dataset
        `f_NAME`, `S_NAME`, `I_NAME` and `R_NAME` along `t`, and `t_half_NAME`. Among the names are
        `one_sided`, the conjectured lower bound; `pair`, the proven one; and `nonspatial`, the
        upper bound.

    Raises
    ------
    ValueError
        For a value outside its domain.
    """
    if time is not None and (points is not None or isinstance(time, str)):
        raise ValueError("time: expected a list of times, and then no points")
    records = (as_yaml("none" if campaign is None else campaign, "campaign"),
               as_yaml("equal" if population is None else population, "population"))
    try:
        times = [] if time is None else [as_float(t, "time") for t in time]
        options = _core.TheoryOptions(
            as_float(p, "p"), as_float(q, "q"), as_float(r, "r"), as_float(r_nl, "r_nl"),
            as_float(eta, "eta"), str(distribution),
            [rate for rate in map(str, rates) if rate != ","], str(coupling),
            initial if isinstance(initial, str) else repr(float(initial)),
            None if end is None else as_float(end, "end"),
            201 if points is None else operator.index(points), times, *records)
    except (TypeError, OverflowError) as error:
        raise ValueError("expected one number for each rate and for end, a whole one for points, "
                         "and lists for rates and time") from error
    if time is not None and not times:
        raise ValueError("time: expected one or more, increasing")
    try:
        columns = watched(lambda: _core.theory_columns(options))
    except _core.InputError as error:
        raise ValueError(str(error)) from None
    return xarray.Dataset({name: ("t", values) if isinstance(values, list) else values
                           for name, values in columns})
