"""The figure of some fits to one series of sales."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from matplotlib.figure import Figure

from . import style
from .sheet import Sheet, SheetOnAxes

if TYPE_CHECKING:
    from .._fitting.series import Periods, Series


def fits_figure(series: Series, periods: Periods, predictions: list[tuple[str, Any]],
                axes: Any) -> Figure:
    """Sales count per unit of time, so that periods of any length are on one curve."""
    with style.applied():
        sheet = Sheet(1, panel_size=(4.2, 2.6)) if axes is None else SheetOnAxes(axes)
        axes, own, lengths = sheet.axes[0], series.periods, periods.ends - periods.starts
        sheet.legend["sales"] = axes.plot(own.ends, series.sales / (own.ends - own.starts),
                                          **style.OBSERVED)[0]
        ends, lengths = periods.ends[lengths > 0], lengths[lengths > 0]
        top = (series.sales / (own.ends - own.starts)).max()
        for index, (label, found) in enumerate(predictions):
            sales, low, high = (found[f"sales{suffix}"].values[-len(ends):] / lengths
                                for suffix in ("", "_low", "_high"))
            look = {**style.series_style(index), "marker": ""}
            axes.fill_between(ends, low, high, color=look["color"], alpha=0.2, linewidth=0)
            sheet.legend[label] = axes.plot(ends, sales, **look)[0]
            # The band of an open interval would flatten all else.
            top = max(top, min(high.max(), 3 * sales.max()))
        axes.set(xlim=(0, None), ylim=(0, 1.05 * top))
        sheet.label("time since the launch", style.plain(f"sales per {series.unit}"))
        sheet.caption = "Bands are 95% intervals of each model's mean, period by period."
        return sheet.finish()
