"""The figures that compare cells: sales, shifts, segments, causes, sizes and the spread."""

from __future__ import annotations

from functools import partial
from typing import Any, Callable

import numpy as np
from matplotlib.lines import Line2D

from .._contents import Array
from . import style
from .charts import BANDS, SAME_BOUNDS, draw_estimate, draw_shifts
from .grid import MAX_SERIES, Grid
from .pages import Chart, Line

# These figures have no bounds, so any key may differ between their lines.
ANY_KEY = (*SAME_BOUNDS, "initial", "r", "q", "p")
MAX_BINS = 50
SHOWN_REPLICAS = 5
KEY: dict[str, Any] = {"xdata": [], "ydata": [], "color": "0.3"}  # for a legend alone


def _with(grid: Grid, name: str) -> Grid:
    return grid.among(name in grid.result.datasets)


def sales(grid: Grid) -> Chart:
    result = grid.result

    def draw(axes: Any, lines: list[Line]) -> dict[str, Any]:
        entries = {}
        for line in lines:
            cell = line.cells[0]
            t = result["t"][cell]
            entries[line.label] = style.band(
                axes, (t[1:] + t[:-1]) / 2, result["sales_mean"][cell, 1:],
                result.interval("sales_sem", cell)[1:], line.style)
            if np.isfinite(result["t_peak_sem"][cell]):
                entries["peak"] = axes.errorbar(
                    result["t_peak"][cell], result["sales_peak"][cell],
                    result.interval("sales_peak_sem", cell), result.interval("t_peak_sem", cell),
                    color="black", marker="D", markersize=2.5, linewidth=0.8, zorder=4)[0]
        axes.set_xlim(0, result["t"][[line.cells[0] for line in lines], -1].max())
        axes.set_ylim(bottom=0)
        return entries

    # The sales of each interval need the sample before it.
    has_intervals = "sample" in result.datasets and (np.diff(result["sample"]) == 1).all()
    return Chart(_with(grid, "sales_mean").among(has_intervals and result["t"].shape[1] > 1),
                 grid.compared(ANY_KEY), draw, "$t$", "sales per node and unit of time", BANDS,
                 takes_observed=bool(grid.look.only) and "curves" not in grid.look.only)


def shift(grid: Grid) -> Chart:
    result = grid.result
    shifted = grid.among(np.isfinite(result["f_shift"][:, 0]))
    differs = (result["baseline"] != result["cell"])[shifted.cells].any()
    # Unless a baseline is named, `eta-shift` shows the same.
    shifted = shifted.among(bool(differs and (result.baseline_keys or grid.look.only)))
    keys = " and ".join(result.baseline_keys or ["eta"])
    return Chart(shifted, shifted.compared(ANY_KEY), partial(draw_shifts, result), "$t$",
                 "$f$ less that of the baseline",
                 f"Paired with the cell that has the baseline's {keys}. {BANDS}")


def _by_part(grid: Grid, most_parts: int, parts: Callable[[int], list[str]],
             draw_part: Callable[[Any, int, int, int], Any], x_label: str, y_label: str,
             caption: str, along: str = "") -> Chart:
    """Where a cell has several lines. `draw_part` takes the axes, a cell, a part and a style."""
    preferred = grid.compared(ANY_KEY)
    if most_parts * len(grid.values(grid.first_varied(preferred))) > MAX_SERIES:
        preferred = []
    is_alone = not set(grid.series(preferred)) & set(grid.varied)
    styles: dict[str, int] = {}

    def draw(axes: Any, lines: list[Line]) -> dict[str, Any]:
        entries = {}
        for line in lines:
            for number, part in enumerate(parts(line.cells[0])):
                label = part if is_alone else f"{line.label}: {part}"
                entries[label] = draw_part(axes, line.cells[0], number,
                                           styles.setdefault(label, len(styles)))
        axes.margins(x=0)
        return entries

    return Chart(grid, preferred, draw, x_label, y_label, caption, along)


def segments(grid: Grid) -> Chart:
    result = grid.result
    names = result.datasets.get("segments_name", np.empty((len(result["cell"]), 0)))

    def draw_part(axes: Any, cell: int, segment: int, index: int) -> Any:
        return style.band(axes, result["t"][cell], result["segments_f_mean"][cell, segment],
                          result.interval("segments_f_sem", cell)[segment], index)

    return _by_part(grid.among(names.astype(bool).any(axis=1)), names.shape[1],
                    lambda cell: [name for name in names[cell] if name], draw_part, "$t$",
                    "adopted fraction of the segment", BANDS)


def causes(grid: Grid) -> Chart:
    result = grid.result

    def draw(axes: Any, lines: list[Line]) -> dict[str, Any]:
        entries = {}
        for line in lines:
            cell = line.cells[0]
            entries[line.label] = draw_estimate(axes, result, cell, line.style, "f_advertised")
            axes.plot(result["t"][cell], result["f_mean"][cell],
                      **{**style.GUIDE, "color": style.series_style(line.style)["color"]})
        axes.margins(x=0, y=0.02)
        return {**entries, "all adopters": Line2D(**{**style.GUIDE, **KEY})}

    return Chart(_with(grid, "f_advertised_mean"), grid.compared(ANY_KEY), draw, "$t$",
                 "fraction that advertising won",
                 f"The rest is due to word of mouth, or adopted at the start. {BANDS}")


def sizes(grid: Grid) -> Chart:
    result = grid.result
    times = result.datasets.get("size_time", np.empty(0))
    shown = np.unique(np.linspace(0, len(times) - 1, min(len(times), MAX_SERIES)).round())

    def draw_part(axes: Any, cell: int, part: int, index: int) -> Any:
        replicas = result["sizes_replicas"][cell, :, int(shown[part])]
        seen = result["size"][replicas > 0]
        # Each bar has as many whole sizes, or some would stand out.
        step = int(np.ptp(seen)) // MAX_BINS + 1
        edges = np.arange(seen.min(), seen.max() + step + 1, step) - 0.5
        share = np.histogram(result["size"], edges, weights=replicas)[0] / result["replicas"][cell]
        look = style.series_style(index)
        axes.set_yscale("log")
        return axes.stairs(share / step, edges, color=look["color"], linestyle=look["linestyle"],
                           linewidth=1.1)

    return _by_part(_with(grid, "sizes_replicas"), len(shown),
                    lambda cell: [f"t = {times[int(time)]:g}" for time in shown], draw_part,
                    "number of adopters", "share of the replicas, for each number",
                    "The distribution over the replicas.", along="size")


def spread(grid: Grid) -> Chart:
    result = grid.result

    def kept(cell: int) -> Array:
        rows = result["kept_f"][cell]
        return np.asarray(rows[np.isfinite(rows[:, 0])])

    def draw(axes: Any, lines: list[Line]) -> dict[str, Any]:
        entries = {}
        for line in lines:
            cell, look = line.cells[0], style.series_style(line.style)
            t = result["t"][cell]
            axes.fill_between(t, *np.quantile(kept(cell), [0.05, 0.95], axis=0),
                              color=look["color"], alpha=0.2, linewidth=0)
            axes.plot(t, kept(cell)[:SHOWN_REPLICAS].T, color=look["color"], linewidth=0.3)
            entries[line.label] = style.band(axes, t, result["f_mean"][cell], 0 * t, line.style)
        axes.margins(x=0, y=0.02)
        return {**entries, "single replicas": Line2D(**KEY, linewidth=0.3)}

    grid = _with(grid, "kept_f")
    grid = grid.among(bool(grid.cells) and np.isfinite(result["kept_f"]).any(axis=(1, 2)))
    return Chart(grid, grid.compared(ANY_KEY), draw, "$t$", "adopted fraction $f$",
                 "Thick lines are the means. Bands hold the middle 90% of the kept replicas, time "
                 "by time.", takes_observed=True)
