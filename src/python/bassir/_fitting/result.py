"""What `fit` returns."""

from __future__ import annotations

from typing import Any, List

import numpy as np
import pandas
import xarray

from .._contents import Array, InputError
from .models import Simulated
from .problem import STEP
from .search import Solution, edge_points
from .series import Periods, increasing_times

MEANINGS = {"m": "the size of the market", "p": "the rate of advertising",
            "q": "the rate of word of mouth", "r": "the rate of recovery"}
MOST_DIRECTIONS = 60
FEW_ADOPTERS = 5


class Fit:
    """A fitted model.

    Attributes
    ----------
    params
        By parameter: its `value`, the ends `low` and `high` of its 95% interval, and whether the
        data have `determined` both. An open end is 0 or infinite.
    sse
        The sum of the squared errors of the sales.
    network, unit
        The network's label, and the unit of time that the rates are per.
    replicas, noise
        Of a simulation, and else 0. `noise` is its standard error over that of the data. The
        intervals allow for it.
    """

    def __init__(self, network: str, solution: Solution) -> None:
        self._region = region = solution.region
        space, model = region.problem.space, region.problem.model
        self._series = region.problem.series
        self.network, self.unit = network, self._series.unit
        self.sse = region.best.sse * region.problem.unit**2
        self.replicas = model.replicas if isinstance(model, Simulated) else 0
        self.noise = solution.noise()
        self._is_lost = {name: any(end.is_lost_in_noise for end in both)
                         for name, both in zip(space.free, solution.ends)}
        low, high = (space.values(np.array([both[side].x for both in solution.ends]))
                     for side in (0, 1))
        is_open = np.array([[end.is_open for end in both] for both in solution.ends])
        self.params = pandas.DataFrame(
            {"value": space.values(region.best.x), "low": np.where(is_open[:, 0], 0, low),
             "high": np.where(is_open[:, 1], np.inf, high), "determined": ~is_open.any(axis=1)},
            pandas.Index(space.free, name="parameter"))

    def doubts(self) -> list[str]:
        """Of each parameter that the data do not determine, and of too few nodes."""
        series = self._series
        rates = series.sales / (series.periods.ends - series.periods.starts)
        advice = {"m": " That is usual until sales have passed their peak."
                  if rates[-1] > 0.7 * rates.max() else "",
                  "r": " Sales alone hardly tell recovery."}
        texts = []
        for name, (_, low, high, _) in self.params[~self.params.determined].iterrows():
            values = ("any value" if low == 0 and high == np.inf else
                      f"any value above {low:.3g}" if low else f"any value below {high:.3g}")
            fits = (f"may fit about as well, for all that {self.replicas:,} replicas can tell"
                    if self._is_lost[name] else "fits about as well")
            texts.append(f"{self.network}: the sales do not determine {name}, {MEANINGS[name]}: "
                         f"{values} {fits}.{advice.get(name, '')} If you know {name}, give it and "
                         "leave it out of `free`")
        return texts + self._doubts_of_size()

    def _doubts_of_size(self) -> list[str]:
        problem, x = self._region.problem, self._region.best.x
        model = problem.model
        if not isinstance(model, Simulated) or "p" not in problem.space.free:
            return []
        f = model.f(x)
        waiting = float(np.diff(model.times) @ (1 - (f[1:] + f[:-1]) / 2))
        advertised = problem.space.rates_at(x)["p"] * model.nodes * waiting
        if advertised >= FEW_ADOPTERS or f[0] > 0 == model.times[0]:
            return []
        return [f"{self.network}: in the best fit, advertising wins over only {advertised:.1f} of "
                f"the {model.nodes:,} nodes. The mean curve then owes its shape to the chance "
                "timing of the first adopters, and no single market looks like it; if the network "
                "stands for a larger one, raise M"]

    def _periods(self, time: Any) -> Periods:
        own, calendar = self._series.periods, self._series.calendar
        index = time if isinstance(time, pandas.Index) else pandas.Index(np.atleast_1d(time))
        if index.inferred_type in ("period", "datetime64", "datetime", "date", "string"):
            if calendar is None:
                raise InputError("time: expected numbers, since the sales had no dates")
            time = calendar.ends(index)
        ends = increasing_times(time)
        if ends[0] == own.ends[0]:
            first = own.ends[0] - own.starts[0]
        else:
            first = ends[1] - ends[0] if len(ends) > 1 else np.median(own.ends - own.starts)
        return Periods(np.append(max(ends[0] - first, 0), ends[:-1]), ends)

    def predict(self, time: Any) -> xarray.Dataset:
        """The `sales` in the periods that end at those times, and all `adopters` by then.

        Each period starts where the one before ends, and the first is as long as the second. Times
        count as those of the fit, or are dates if its index had them. `_low` and `_high` are the
        95% interval of the model's mean. Single periods scatter about that.
        """
        return self._predict(self._periods(time))

    def _predict(self, periods: Periods) -> xarray.Dataset:
        region, space, times = self._region, self._region.problem.space, periods.times()
        if times[-1] == 0:
            raise InputError("time: expected one after the launch at 0")
        model = region.problem.model.at_times(times)
        at_ends = np.searchsorted(times, periods.ends)

        def predicted(x: Array) -> Array:
            adopters = space.market(x) * model.f(x)
            return np.stack([periods.rises(adopters), adopters[at_ends]])

        x = region.best.x
        best = predicted(x)
        gradients = np.array([(predicted(x + STEP * unit) - best).ravel() / STEP
                              for unit in np.eye(len(x))]).T
        some = np.unique(np.linspace(0, len(gradients) - 1, MOST_DIRECTIONS).round().astype(int))
        others = np.array([predicted(point) for point in edge_points(region, gradients[some])])
        columns = {"": best, "_low": np.nanmin(others, axis=0), "_high": np.nanmax(others, axis=0)}
        return xarray.Dataset({name + suffix: ("time", values[row].clip(min=0))
                               for row, name in enumerate(("sales", "adopters"))
                               for suffix, values in columns.items()},
                              {"time": periods.ends}, {"unit_of_time": self.unit})

    def plot(self, time: Any = None, ax: Any = None) -> Any:
        """A matplotlib figure of the data, the fit and its band; with `time`, at those times."""
        return Fits([self]).plot(time, ax)

    def __repr__(self) -> str:
        return repr(Fits([self]))


class Fits(List[Fit]):
    """A fit for each network. It prints as one table."""

    def table(self) -> pandas.DataFrame:
        """As text, with a row for each network."""
        def entry(value: float, low: float, high: float, determined: bool) -> str:
            value, low, high = (float(f"{number:.4g}") for number in (value, low, high))
            return f"{value:.8g} [{low:.8g}, {high:.8g}]{'' if determined else '*'}"

        return pandas.DataFrame(
            [{**{name: entry(*row) for name, row in fit.params.iterrows()}, "sse": f"{fit.sse:.6g}"}
             for fit in self], [fit.network for fit in self])

    def __repr__(self) -> str:
        if not self:
            return "[]"
        is_open = not all(fit.params.determined.all() for fit in self)
        return (f"{self.table().to_string()}\nRates are per {self[0].unit}, with 95% intervals."
                + (" *: the sales do not determine it." if is_open else ""))

    def _repr_pretty_(self, printer: Any, _: bool) -> None:
        printer.text(repr(self))  # or IPython would list the fits one by one

    def plot(self, time: Any = None, ax: Any = None) -> Any:
        """As that of one fit, with all in one panel."""
        from .._figures.fits import fits_figure  # matplotlib takes long to import

        series = self[0]._series
        periods = series.periods if time is None else self[0]._periods(time)
        return fits_figure(series, periods, [(fit.network, fit._predict(periods)) for fit in self],
                           ax)
