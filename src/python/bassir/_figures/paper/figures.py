"""A counterpart of every panel, with ensembles where the paper shows single runs."""

from __future__ import annotations

from typing import Any, Iterator

import numpy as np

from .. import style
from ..charts import (BANDS, BARS, draw_estimate, draw_half_lives, draw_proven, draw_shift,
                      ratio_axis, shade_violations)
from ..grid import Grid
from ..result import Result
from ..sheet import Sheet
from .data import PaperData

ADOPTED = "adopted fraction $f$"
EXACT = style.LOWER_BOUND
POINTS: dict[str, Any] = {"linestyle": ""}


def _sheet(titles: list[str], result: Result, caption: str, **shown: Any) -> Sheet:
    sheet = Sheet(len(titles), gap=(0.75, 0.7))
    for index, title in enumerate(titles):
        sheet.title(index, title)
        sheet.axes[index].margins(x=0, y=0.03)
    sheet.caption = f"{caption} {Grid(result, result.where(**shown)).caption()}"
    return sheet


def _single_run(axes: Any, result: Result, cell: int, **overrides: Any) -> Any:
    return axes.plot(result["t"][cell], result["kept_f"][cell, 0],
                     **{"color": "0.55", "linewidth": 0.5, **overrides})[0]


def rings(data: PaperData) -> Sheet:
    result = data.rings
    sheet = _sheet(["A  r = 0.05", "B  one-sided ring", "A, inset", "A, less the one-sided limit"],
                   result, f"Figure 1. Rings and their limits, with q = 0.1. {BANDS}")
    whole, by_r, inset, gap = sheet.axes
    cells = [result.find(network=name, r=0.05, q=0.1) for name in ("ring-one-sided", "ring")]
    exact = data.exact(result, cells[0])
    for axes in (whole, inset, gap):
        less = exact["f_one_sided"] if axes is gap else np.zeros(len(exact))
        for index, (cell, name) in enumerate(zip(cells, ("one-sided ring", "two-sided ring"))):
            sheet.legend[name] = draw_estimate(axes, result, cell, index, less=less)
            if axes is not gap:
                sheet.legend[f"a single run of the {name}"] = _single_run(
                    axes, result, cell, color=style.series_style(index)["color"])
        for limit in ("f_one_sided", "f_two_sided"):
            sheet.legend["exact limits"], = axes.plot(exact["t"], exact[limit] - less, **EXACT)
        axes.set(xlabel="$t$", ylabel=ADOPTED)
    gap.set_ylabel(r"$f - f_\mathrm{one{-}sided}$")
    inset.set(xlim=(50, 60), ylim=np.interp([50, 60], exact["t"], exact["f_one_sided"]))

    lines = {}
    for index, cell in enumerate(result.where(network="ring-one-sided"), start=2):
        name = f"r = {result['r'][cell]:g}" if result["q"][cell] > 0 else "q = 0"
        lines[name] = draw_estimate(by_r, result, cell, index, **POINTS)
        by_r.plot(result["t"][cell], result["f_lower"][cell], **EXACT)
    by_r.legend(lines.values(), lines.keys(), ncol=2, handlelength=1, loc="lower right")
    by_r.set(xlabel="$t$", ylabel=ADOPTED)
    return sheet


def dimensions(data: PaperData) -> Sheet:
    result = data.networks
    rates = (0, 0.01, 0.1, 0.7)
    sheet = _sheet([f"{letter}  r = {r:g}" for letter, r in zip("ABCD", rates)], result,
                   f"Figure 2. Lattices lie between the bounds. {BANDS}")
    for axes, r in zip(sheet.axes, rates):
        for index, name in enumerate(("ring-one-sided", "lattice-2d", "lattice-3d", "complete")):
            cell = result.find(network=name, r=r)
            sheet.legend[name] = draw_estimate(axes, result, cell, index)
        for name, bound in (("one-sided", "f_lower"), ("nonspatial", "f_upper")):
            sheet.legend[f"{name} limit"], = axes.plot(
                result["t"][cell], result[bound][cell],
                **(style.LOWER_BOUND if bound == "f_lower" else style.UPPER_BOUND))
        axes.set_xlim(0, 120)
    sheet.label("$t$", ADOPTED)
    return sheet


def half_lives(data: PaperData) -> Sheet:
    result, exact = data.half_life, data.exact_half_lives
    sheet = _sheet(["A", "B  one-sided / nonspatial", "C  one-sided / two-sided"], result,
                   f"Figure 3. The half-life and its ratios. {BARS}")
    p, q = result["p"][0], result["q"][0]
    styles = {name: index for index, name in enumerate(dict.fromkeys(result["network"]))}
    for name, index in styles.items():
        sheet.legend[name] = draw_half_lives(sheet.axes[0], result, result.where(network=name),
                                             index, linewidth=0.6, markersize=2.5)
    for limit in ("one_sided", "two_sided", "nonspatial"):
        sheet.legend["exact limits"], = sheet.axes[0].plot(
            exact["r"] / q, exact[f"t_half_{limit}"] * p / np.log(2), **EXACT)
    for axes, name, limit in zip(sheet.axes[1:], ("complete", "ring"), ("nonspatial", "two_sided")):
        style.bars(axes, *data.half_life_ratio(name), styles[name], **POINTS)
        axes.plot(exact["r"] / q, exact["t_half_one_sided"] / exact[f"t_half_{limit}"], **EXACT)
        axes.set_ylabel("ratio of $T_{1/2}$")
    for axes in sheet.axes:
        ratio_axis(axes, exact["r"] / q)
        axes.margins(x=0.03)
    sheet.label("$r/q$", r"$T_{1/2} \,/\, T_{1/2}^\mathrm{ext}$")
    return sheet


def heterogeneity(data: PaperData, number: int, network: str) -> Sheet:
    result = data.heterogeneity
    sheet = _sheet(["A  η = 0.25", "B  η = 0.5", "the paired difference"], result,
                   f"Figure {number}. Heterogeneous consumers on the {network} network. {BANDS}")
    for index, eta in enumerate((0.25, 0.5), start=1):
        axes, cell = sheet.axes[index - 1], result.find(network=network, eta=eta)
        sheet.legend["η = 0"] = draw_estimate(axes, result, result["baseline"][cell], 0)
        sheet.legend[f"η = {eta}"] = draw_estimate(axes, result, cell, index)
        single = _single_run(axes, result, cell, zorder=1)
        axes.set(xlim=(0, 200), ylabel=ADOPTED)
        draw_shift(sheet.axes[2], result, cell, index)
    sheet.legend["a single heterogeneous run"] = single
    sheet.axes[2].set_ylabel(r"$f(\eta) - f(0)$")
    sheet.label("$t$", ADOPTED)
    return sheet


def nonlinear_recovery(data: PaperData) -> Sheet:
    result = data.nonlinear
    sheet = _sheet(list("ABC"), result, f"Figure 8. Nonlinear recovery. {BANDS}")
    for axes, fraction in zip(sheet.axes, "fIR"):
        for cell, limit in zip(result.where(), ("nonspatial", "nonspatial_nl")):
            qt = result["q"][cell] * result["t"][cell]
            sheet.legend[f"rₙₗ = {result['r_nl'][cell]:g}"] = style.band(
                axes, qt, result[f"{fraction}_mean"][cell],
                result.interval(f"{fraction}_sem", cell), cell)
            line, = axes.plot(qt, data.exact(result, cell)[f"{fraction}_{limit}"], **EXACT)
        axes.set(xlabel="$qt$", ylabel=f"${fraction}$")
    sheet.legend["exact limits"] = line
    return sheet


def counterexample(data: PaperData) -> Sheet:
    result = data.networks
    names = [name for name in ("ring-one-sided", "scale-free", "comb", "spider")
             if result.where(network=name)]
    sheet = _sheet(["between the bounds, r = 0", "the gap, r = 0", "the gap, r = 0.1"], result,
                   f"The trees adopt more slowly than the conjectured lower bound. {BANDS}",
                   M=result["M"][0])
    for axes, r in zip(sheet.axes[1:], (0, 0.1)):
        for index, name in enumerate(names):
            cell = result.find(network=name, r=r)
            sheet.legend[name] = draw_estimate(axes, result, cell, index,
                                               less=result["f_lower"][cell])
        shade_violations(axes)
        axes.set_ylabel(r"$f - f_\mathrm{lower}$")

    axes, slowest = sheet.axes[0], result.find(network=names[-1], r=0)
    draw_estimate(axes, result, slowest, len(names) - 1)
    t = result["t"][slowest]
    sheet.legend["conjectured lower bound"], = axes.plot(t, result["f_lower"][slowest], **EXACT)
    sheet.legend.update(draw_proven(axes, result, [slowest]))
    sheet.legend["proven upper bound"], = axes.plot(t, result["f_upper"][slowest],
                                                    **style.UPPER_BOUND)
    for axes in sheet.axes:
        axes.set_xlim(0, 150)
    sheet.label("$t$", ADOPTED)
    return sheet


def paper_figures(data: PaperData) -> Iterator[tuple[str, Sheet]]:
    yield "figure-1", rings(data)
    yield "figure-2", dimensions(data)
    yield "figure-3", half_lives(data)
    networks = ("ring-one-sided", "lattice-2d", "small-world", "scale-free")
    for number, network in enumerate(networks, start=4):
        yield f"figure-{number}", heterogeneity(data, number, network)
    yield "figure-8", nonlinear_recovery(data)
    yield "counterexample", counterexample(data)
