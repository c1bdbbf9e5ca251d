"""Fits the model to a series of sales."""

from __future__ import annotations

import math
import sys
import time as clock
from numbers import Real
from pathlib import Path
from typing import Any, Iterable

import numpy as np

from . import _core
from ._contents import InputError
from ._experiment import is_list
from ._fitting.models import Exact, Simulated
from ._fitting.profile import NotConverged
from ._fitting.result import Fit, Fits
from ._fitting.search import LEAST_REPLICAS, solve_exact, solve_simulated
from ._fitting.series import Series, series_of
from ._fitting.space import NAMES, Space
from ._simulate import checked, warn_of

EXACT = ("nonspatial", "one-sided", "two-sided")
OF_SIMULATIONS = ("M", "replicas", "seed", "sampling", "threads", "weighted", "directed")
NO_USE = ("grid", "precision", "keep", "node_times", "size_times", "causes", "baseline",
          "deadline")
MOST_NODES = 10**9
SECONDS_BETWEEN_REPORTS = 2.0


class _Progress:
    def __init__(self, is_shown: bool, label: str) -> None:
        self.is_shown, self.label, self.stage = is_shown, label, "fitting"
        self._start = self._last = clock.monotonic()
        self._next = SECONDS_BETWEEN_REPORTS

    def say(self, stage: str) -> None:
        self.stage = stage

    def look(self) -> None:
        now = clock.monotonic()
        if now - self._last > SECONDS_BETWEEN_REPORTS:  # a later call, such as a prediction
            self._start, self._next = now, SECONDS_BETWEEN_REPORTS
        self._last, seconds = now, now - self._start
        if self.is_shown and seconds >= self._next:
            self._next = max(SECONDS_BETWEEN_REPORTS + seconds, 1.2 * seconds)
            print(f"bassir: after {seconds:.0f} s: {self.label}: {self.stage}", file=sys.stderr,
                  flush=True)


def _space_of(series: Series, free: Iterable[str], keys: dict[str, Any]) -> Space:
    """Takes the parameters out of the keys."""
    wanted = [name for name in free if name not in (",", " ")]
    if not wanted or not set(wanted) <= set(NAMES):
        raise InputError(f"free: expected some of m, p, q and r, not {free!r}")
    names = [name for name in NAMES if name in wanted]
    given = {name: keys.pop(name) for name in NAMES if name in keys}
    for name, value in given.items():
        if np.ndim(value) > 0 or not isinstance(np.asarray(value).item(), Real) or not (
                0 <= value < math.inf and (value > 0 or name != "m")):
            least = "above 0" if name == "m" else "0 or more"
            raise InputError(f"{name}: expected one number, {least}, not {value!r}")
    if "m" not in (*names, *given):
        raise InputError("m: expected the size of the market, since it is not among `free`")
    if len(series.sales) <= len(names):
        raise InputError(f"sales: expected at least {len(names) + 1} periods with a value, to fit "
                         f"{', '.join(names)} and judge the fit; not {len(series.sales)}")
    return Space(series, names, {name: float(value) for name, value in given.items()})


def _one_cell(network: Any, keys: dict[str, Any], space: Space, series: Series,
              doubts: list[str]) -> _core.Call:
    """Checks the keys, at some rates in place of those that are free."""
    typical = {**space.given, **{name: 1 / space.span for name in space.rates}}
    typical.pop("m", None)
    _, call, said = checked(network, {"replicas": 1, **keys, **typical,
                                      "time": series.periods.times()}, Path())
    if call.cells() > 1:
        raise InputError("expected one value for each key, since a fit sweeps only networks")
    if isinstance(keys.get("seeding"), Iterable) and "best" in keys["seeding"]:
        raise InputError("seeding: the best nodes would change with the rates; name them as "
                         "`adopters`")
    doubts += said
    return call


def _exact(name: str, keys: dict[str, Any], space: Space, series: Series, is_shown: bool,
           doubts: list[str]) -> tuple[Exact | Simulated, _Progress]:
    own = {key: value for key, value in keys.items() if key not in OF_SIMULATIONS}
    is_count = isinstance(own.get("initial"), Real) and own["initial"] >= 1
    if is_count and "M" not in keys:
        raise InputError(f"initial: expected a fraction, since {name} is infinitely large")
    call = _one_cell("complete", {**own, "M": keys["M"] if is_count else MOST_NODES}, space, series,
                     doubts)
    try:
        curves = _core.ExactModel(name, call)
    except _core.InputError as error:
        raise InputError(str(error)) from None
    progress = _Progress(is_shown, name)
    return Exact(curves, space, series.periods.times(), progress.look), progress


def _simulated(network: Any, keys: dict[str, Any], space: Space, series: Series, is_shown: bool,
               doubts: list[str]) -> tuple[Exact | Simulated, _Progress]:
    own = dict(keys)
    threads = own.pop("threads", None)
    call = _one_cell(network, own, space, series, doubts)
    replicas = call.replicas() if own.pop("replicas", None) else 0
    if 0 < replicas < LEAST_REPLICAS:
        raise InputError(f"replicas: expected at least {LEAST_REPLICAS}, to judge their noise; "
                         f"not {replicas}")
    nodes, progress = max(call.sizes()), _Progress(is_shown, call.label())
    return Simulated(network, {"sampling": "stratified", **own}, threads, nodes,
                     Space(series, space.free, space.given, nodes), series.periods.times(),
                     progress.look, replicas, math.nan), progress


def _solved(series: Series, model: Exact | Simulated, progress: _Progress) -> Fit:
    try:
        solution = (solve_exact(series, model) if isinstance(model, Exact)
                    else solve_simulated(series, model, progress.say))
    except NotConverged as error:
        raise RuntimeError(f"{progress.label}: the fit did not converge: {error}. Give starting "
                           "values, or leave a parameter out of `free`") from None
    progress.say("predicting")
    return Fit(progress.label, solution)


def fit(sales: Any, network: Any = "nonspatial", free: Iterable[str] = ("m", "p", "q"),
        time: Any = None, cumulative: bool = False, **keys: Any) -> Any:
    """Fits the model to the sales of successive periods, by least squares.

    Parameters
    ----------
    sales
        A list, an array or a pandas Series, from the launch on. An index of dates or periods counts
        in its own steps. Missing periods are left out.
    network
        "nonspatial", which without recovery is Bass's model, "one-sided" or "two-sided" for an
        exact curve. Or any network of `simulate`. Or a list of these.
    free
        The parameters to fit: any of "m", the size of the market, "p", "q" and "r".
    time
        The ends of the periods, counted from the launch; by default 1, 2, and so on.
    cumulative
        Whether the values are running totals.
    m, p, q, r
        The value of a parameter that is not free. For one that is, a start to try beside others.
    **keys
        Others of `simulate`, with one value each, such as `M`, `campaign` or `population`. Unless
        you give `replicas`, bassir takes enough for their noise to be small beside the intervals.

    Returns
    -------
    Fit or list
        With `params`, `sse`, `predict(time)` and `plot()`. For a list of networks, a list of these,
        which prints as one table. A parameter that the data do not determine gives a warning.

    Raises
    ------
    ValueError
        For bad input, before any work.
    RuntimeError
        If the fit does not converge.
    """
    keys = {key: value for key, value in keys.items() if value is not None or key == "seed"}
    for key in set(keys) & set(NO_USE):
        raise InputError(f"{key}: this key of simulate has no use in a fit")
    doubts: list[str] = []
    is_shown = keys.pop("progress", True)
    series = series_of(sales, time, cumulative, doubts)
    space = _space_of(series, free, keys)
    networks = list(network) if is_list(network) else [network]
    if not networks:
        raise InputError("network: expected at least one")
    are_exact = [isinstance(one, str) and one in EXACT for one in networks]
    if all(are_exact) and "initial" not in keys:
        doubts += [f"{key}: changes nothing, since the exact curves are for infinitely many nodes"
                   for key in OF_SIMULATIONS if key in keys and key != "threads"]
    models = [(_exact if is_exact else _simulated)(one, keys, space, series, is_shown, doubts)
              for one, is_exact in zip(networks, are_exact)]
    warn_of(dict.fromkeys(doubts))

    fits = Fits()
    for model, progress in models:
        if progress.label in (done.network for done in fits):
            progress.label += f" ({len(fits) + 1})"
        fits.append(_solved(series, model, progress))
        warn_of(fits[-1].doubts())
    return fits if is_list(network) else fits[0]
