"""The figures that have a line for each cell, or for each run of cells."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np
from matplotlib.patches import Patch
from matplotlib.ticker import FixedLocator, FuncFormatter, NullLocator

from .._contents import Array
from . import style
from .grid import Grid
from .pages import Chart, Line
from .result import Result

BANDS = "Bands are 95% confidence intervals, time by time."
BARS = "Bars are 95% confidence intervals."
# Cells that differ in these can share a panel.
SAME_BOUNDS = ("network", "seeding", "coupling", "eta", "distribution", "M", "r_nl", "influence",
               "spell", "adopters")


def _number(value: float, _: Any = None) -> str:
    return f"{value:g}".replace("-", "\N{MINUS SIGN}")


def draw_bounds(axes: Any, x: Array, lower: Array, upper: Array) -> dict[str, Any]:
    if len(x) == 1:  # a single point would not show
        axes.set_xticks(x)
        x = x + np.array([-0.1, 0.1]) * (x[0] or 1)
        lower, upper = lower.repeat(2), upper.repeat(2)
    axes.fill_between(x, lower, upper, **style.SHADE)
    return {"one-sided limit": axes.plot(x, lower, **style.LOWER_BOUND)[0],
            "nonspatial limit": axes.plot(x, upper, **style.UPPER_BOUND)[0]}


def draw_proven(axes: Any, result: Result, cells: list[int],
                less: Array | float = 0) -> dict[str, Any]:
    """The lower bound that is proven for all of the cells, if any. Heterogeneity moves it."""
    if any(result.proven_lower(cell) is None for cell in cells):
        return {}
    t, curve = result["t"][cells[0]], result["f_lower_proven"][cells].min(axis=0)
    return {"proven lower bound": axes.plot(t, curve - less, marker="_" if len(t) == 1 else "",
                                            **style.PROVEN_BOUND)[0]}


def draw_estimate(axes: Any, result: Result, cell: int, index: int, name: str = "f",
                  less: Array | float = 0, **overrides: Any) -> Any:
    return style.band(axes, result["t"][cell], result[f"{name}_mean"][cell] - less,
                      result.interval(f"{name}_sem", cell), index, **overrides)


def _shows_bounds(grid: Grid, lines: list[Line], along: str = "") -> bool:
    """Not where each line has bounds of its own."""
    own = [name for name in grid.varied if name not in (*SAME_BOUNDS, along)]
    return grid.look.bounds and len({grid.key(line.cells[0], own) for line in lines}) == 1


def curves(grid: Grid) -> Chart:
    result = grid.result

    def draw(axes: Any, lines: list[Line]) -> dict[str, Any]:
        cells = [line.cells[0] for line in lines]
        t = result["t"][cells[0]]
        entries = {line.label: draw_estimate(axes, result, line.cells[0], line.style)
                   for line in lines}
        axes.margins(x=0, y=0.02)
        if not _shows_bounds(grid, lines):
            return entries
        # One number of initial adopters is another fraction at each size.
        starts = {result["f_external"][cell].tobytes(): cell for cell in cells}.values()
        for cell in starts:
            entries.update(draw_bounds(axes, t, result["f_lower"][cell], result["f_upper"][cell]))
        entries.update(draw_proven(axes, result, cells))
        for cell in starts:
            entries["external only"] = axes.plot(t, result["f_external"][cell], **style.GUIDE)[0]
        return entries

    return Chart(grid, grid.compared(SAME_BOUNDS), draw, "$t$", "adopted fraction $f$", BANDS,
                 takes_observed=True)


def _linear_range(amplitudes: Array) -> float:
    """How far from zero a stretched axis stays linear; 0 if a plain axis shows every line."""
    largest, smallest = amplitudes.max(), max(amplitudes.min(), amplitudes.max() / 200)
    return float(10 ** np.round(np.log10(smallest))) if largest > 20 * smallest else 0


def _stretch(axes: Any, unit: float) -> None:
    """Makes the y axis logarithmic beyond `unit`, on both sides of zero."""
    axes.set_yscale("function", functions=(lambda y: np.arcsinh(2 * y / unit),
                                           lambda y: np.sinh(y) * unit / 2))
    axes.update_datalim([(0, unit)], updatex=False)
    axes.autoscale_view()
    decades = np.outer([-unit, unit], 10.0 ** np.arange(5)).ravel()
    axes.yaxis.set_major_locator(FixedLocator([0, *decades]))
    axes.yaxis.set_minor_locator(FixedLocator(np.outer(decades, range(2, 10)).ravel()))
    axes.yaxis.set_major_formatter(FuncFormatter(_number))


def shade_violations(axes: Any) -> dict[str, Any]:
    axes.axhline(0, **style.LOWER_BOUND)
    low, high = axes.get_ylim()
    axes.axhspan(min(low, 0), 0, **style.SHADE)
    axes.set_ylim(min(low, 0), max(high, 0))
    axes.margins(x=0)
    return {"beyond the bound": Patch(**style.SHADE)}


def distance(grid: Grid, side: str) -> Chart:
    """How far inside one bound the cells are."""
    result = grid.result
    sign = 1 if side == "lower" else -1
    inside = sign * (result["f_mean"] - result[f"f_{side}"])
    unit = _linear_range(np.abs(inside[grid.cells]).max(axis=1))

    def draw(axes: Any, lines: list[Line]) -> dict[str, Any]:
        entries = {}
        for line in lines:
            cell = line.cells[0]
            t, bound = result["t"][cell], result[f"f_{side}"][cell]
            entries[line.label] = style.band(axes, t, inside[cell], result.interval("f_sem", cell),
                                             line.style)
            if result["eta"][cell] > 0 and grid.look.bounds:
                matched = sign * (result[f"f_{side}_matched"][cell] - bound)
                entries["matched bound"] = axes.plot(t, matched, **style.GUIDE, zorder=4)[0]
        if unit:
            _stretch(axes, unit)
        entries.update(shade_violations(axes))
        # After the limits are set, since it may lie far below the cells.
        if side == "lower" and _shows_bounds(grid, lines):
            entries.update(draw_proven(axes, result, [line.cells[0] for line in lines], bound))
        return entries

    y_label = r"$f - f_\mathrm{lower}$" if side == "lower" else r"$f_\mathrm{upper} - f$"
    scale = f", on a scale that is logarithmic beyond ±{unit:g}" if unit else ""
    caption = f"Distance inside the {side} bound{scale}. {BANDS}"
    return Chart(grid, SAME_BOUNDS, draw, "$t$", y_label, caption)


def ratio_axis(axes: Any, ratios: Array) -> None:
    """A logarithmic x axis with room for zero, if the values call for one."""
    positive = ratios[ratios > 0]
    if len(positive) < 2 or positive.max() < 9 * positive.min():
        if len(ratios) <= 3:
            axes.set_xticks(ratios)
        return
    if len(positive) == len(ratios):
        axes.set_xscale("log")
    else:
        axes.set_xscale("symlog", linthresh=10 ** np.floor(np.log10(positive.min()) + 1e-9),
                        linscale=0.5)
    axes.xaxis.set_major_formatter(FuncFormatter(_number))
    axes.xaxis.set_minor_locator(NullLocator())


def draw_half_lives(axes: Any, result: Result, cells: list[int], index: int,
                    **overrides: Any) -> Any:
    """In units of the half-life without internal influence."""
    cells = sorted(cells, key=lambda cell: float(result["r"][cell]))
    external = np.log(2) / result["p"][cells]
    errors = np.array([result.interval("t_half_sem", cell) for cell in cells])
    return style.bars(axes, result["r"][cells] / result["q"][cells],
                      result["t_half"][cells] / external, errors / external, index, **overrides)


def half_life(grid: Grid) -> Chart:
    result = grid.result
    usable = np.isfinite(result["t_half"]) & (result["q"] > 0) & (result["p"] > 0)
    grid = grid.among(usable)

    def draw(axes: Any, lines: list[Line]) -> dict[str, Any]:
        by_r = {result["r"][cell]: cell for line in lines for cell in line.cells}
        cells = [by_r[r] for r in sorted(by_r)]
        ratios, external = result["r"][cells] / result["q"][cells], np.log(2) / result["p"][cells]
        ratio_axis(axes, ratios)
        entries = {line.label: draw_half_lives(axes, result, line.cells, line.style)
                   for line in lines}
        if not _shows_bounds(grid, lines, "r"):
            return entries
        return {**entries, **draw_bounds(axes, ratios, result["t_half_one_sided"][cells] / external,
                                         result["t_half_nonspatial"][cells] / external)}

    return Chart(grid, SAME_BOUNDS, draw, "$r/q$",
                 r"$T_{1/2} \,/\, (\ln 2 / p)$", BARS, along="r")


def outbreak(grid: Grid) -> Chart:
    """Without advertising, how far the initial adopters have got by the last time."""
    result = grid.result
    usable = (result["p"] == 0) & (result["r"] > 0) & (result["f_mean"][:, -1] > 0)
    grid = grid.among(usable)
    along = grid.first_varied(("q", "r"))

    def draw(axes: Any, lines: list[Line]) -> dict[str, Any]:
        entries = {}
        for line in lines:
            ratios = result["q"][line.cells] / result["r"][line.cells]
            cells = np.array(line.cells)[ratios.argsort()]
            errors = np.array([result.interval("f_sem", cell)[-1] for cell in cells])
            entries[line.label] = style.bars(axes, np.sort(ratios), result["f_mean"][cells, -1],
                                             errors, line.style)
        return entries

    return Chart(grid.among(along in grid.varied), SAME_BOUNDS, draw, "$q/r$",
                 "$f$ at the last time", BARS, along=along)


def _shifted(grid: Grid) -> Grid:
    result = grid.result
    from_eta_0 = not result.baseline_keys or (result.baseline_keys == ("eta",)
                                              and not result["f_shift"][result["eta"] == 0].any())
    return grid.among((result["eta"] > 0) & np.isfinite(result["f_shift"][:, 0]) & from_eta_0)


def draw_shift(axes: Any, result: Result, cell: int, index: int) -> Any:
    return style.band(axes, result["t"][cell], result["f_shift"][cell],
                      result.interval("f_shift_sem", cell), index)


def draw_shifts(result: Result, axes: Any, lines: list[Line]) -> dict[str, Any]:
    axes.axhline(0, **style.LOWER_BOUND)
    axes.margins(x=0)
    return {line.label: draw_shift(axes, result, line.cells[0], line.style) for line in lines}


def eta_shift(grid: Grid) -> Chart:
    return Chart(_shifted(grid), ("eta", "coupling", "distribution", "network"),
                 partial(draw_shifts, grid.result), "$t$", r"$f(\eta) - f(0)$",
                 f"The paired effect of heterogeneity. {BANDS}")


def eta_scaling(grid: Grid) -> Chart:
    """Against the square of eta, so that the paper's lemma predicts straight lines."""
    result = grid.result

    def draw(axes: Any, lines: list[Line]) -> dict[str, Any]:
        entries = {}
        for line in lines:
            cells = sorted(line.cells, key=lambda cell: float(result["eta"][cell]))
            peak = np.abs(result["f_shift"][cells[-1]]).argmax()
            errors = [result.interval("f_shift_sem", cell)[peak] for cell in cells]
            entries[line.label] = style.bars(
                axes, np.array([0, *result["eta"][cells] ** 2]),
                np.array([0, *result["f_shift"][cells, peak]]), np.array([0, *errors]), line.style)
        return entries

    shifted = _shifted(grid)
    return Chart(shifted.among("eta" in shifted.varied),
                 ("network", "coupling", "distribution", "r", "M"), draw,
                 r"$\eta^2$", r"$f(\eta) - f(0)$ at its peak",
                 f"A straight line means an effect that is quadratic in η. {BARS}", along="eta")
