"""The numbers behind docs/methods/paper.md. Each ± is one standard error."""

from __future__ import annotations

from typing import Iterator

import numpy as np

from ..._contents import Array
from ..result import Result
from .data import PaperData


def _agreement(result: Result, cell: int, exact: Array, name: str = "f") -> str:
    gap, sem = np.abs(result[f"{name}_mean"][cell] - exact), result[f"{name}_sem"][cell]
    # Where a replica has less than one node in the state, or out of it, errors are not normal.
    normal = np.minimum(exact, 1 - exact) * result["M"][cell] > 1
    return f"{name} within {gap.max():.1e}, or {(gap[normal] / sem[normal]).max():.1f} errors"


def _peak(result: Result, cell: int, values: Array, sem: str, sample: np.intp) -> str:
    return (f"{values[sample]:+.5f} ± {result[sem][cell, sample]:.5f} "
            f"at t = {result['t'][cell, sample]:g}")


def _scaling(data: PaperData) -> Iterator[str]:
    result = data.scaling
    for q, t_half, sem in zip(result["q"], result["t_half"], result["t_half_sem"]):
        yield f"q = {q:g}, at equal p/q and r/q: q T_half = {q * t_half:.4f} ± {q * sem:.4f}"


def _rings(data: PaperData) -> Iterator[str]:
    result = data.rings
    cell = result.find(q=0)
    yield f"q = 0 against 1 - exp(-pt): {_agreement(result, cell, result['f_external'][cell])}"
    for network, limit in (("ring-one-sided", "one_sided"), ("ring", "two_sided")):
        for cell in result.where(network=network, q=0.1):
            exact = data.exact(result, cell)
            yield f"{network}, r = {result['r'][cell]:g}, against its limit: " + "; ".join(
                _agreement(result, cell, exact[f"{name}_{limit}"], name) for name in "fI")
    for cell in result.where(network="ring"):
        exact = data.exact(result, cell)[1:]
        gap = exact["f_two_sided"] - exact["f_one_sided"]
        forms = np.abs(exact["f_one_sided_closed_form"] - exact["f_one_sided"]).max()
        yield (f"exact, r = {result['r'][cell]:g}: two-sided less one-sided runs from "
               f"{gap.min():.1e} to {gap.max():.1e}; closed form and ODE within {forms:.0e}")


def _networks(data: PaperData) -> Iterator[str]:
    result = data.networks
    for network in dict.fromkeys(result["network"]):
        cells = result.where(network=network)
        rise = np.diff(result["f_mean"][cells], axis=0).max()
        excess = (result["f_mean"] - result["f_external"])[cells, 1:].min()
        yield (f"{network}: as r grows, f rises by at most {rise:g}; "
               f"f - f_external is at least {excess:.1e}")
        for cell in cells:
            margin = result["f_mean"][cell] - result["f_lower"][cell]
            line = (f"  r = {result['r'][cell]:g}: lower {result['verdict_lower'][cell]}, "
                    f"upper {result['verdict_upper'][cell]}")
            if result["verdict_lower"][cell] == "violated":
                line += f"; f - f_lower = {_peak(result, cell, margin, 'f_sem', margin.argmin())}"
            if network == "complete":
                width = (result["f_upper"] - result["f_lower"])[cell].max()
                line += (f"; against its limit, {_agreement(result, cell, result['f_upper'][cell])}"
                         f"; the bounds are up to {width:.4f} apart")
            line += (f"; T_half = {result['t_half'][cell]:.3f} ± {result['t_half_sem'][cell]:.3f}, "
                     f"one-sided {result['t_half_one_sided'][cell]:.3f}")
            yield line


def _half_lives(data: PaperData) -> Iterator[str]:
    result, exact = data.half_life, data.exact_half_lives
    for network in dict.fromkeys(result["network"]):
        cells = result.where(network=network)
        t_half, sem = result["t_half"][cells], result["t_half_sem"][cells]
        inside = np.minimum(result["t_half_one_sided"][cells] - t_half,
                            t_half - result["t_half_nonspatial"][cells]) / sem
        yield (f"{network}: T_half rises at {(np.diff(t_half) > 0).sum()} of {len(cells) - 1} "
               f"steps in r, to {t_half[-1] * result['p'][0] / np.log(2):.4f} of ln 2 / p; it is "
               f"inside its bounds by {inside.min():.1f} to {inside.max():.1f} errors")
    for network, limit in (("complete", "nonspatial"), ("ring", "two_sided")):
        ratio = exact["t_half_one_sided"] / exact[f"t_half_{limit}"]
        yield (f"T_half, one_sided over {limit}: at most {ratio.max():.4f}, at r/q = "
               f"{exact['r'][ratio.argmax()] / result['q'][0]:.2f}, and {ratio[-1]:.5f} at the "
               f"largest r; simulated, at most {data.half_life_ratio(network)[1].max():.4f}")


def _heterogeneity(data: PaperData) -> Iterator[str]:
    result = data.heterogeneity
    for cell in np.flatnonzero(result["eta"]):
        shift = result["f_shift"][cell]
        yield (f"{result['network'][cell]}, eta = {result['eta'][cell]:g}: largest shift "
               + _peak(result, cell, shift, "f_shift_sem", np.abs(shift).argmax()))


def _nonlinear_recovery(data: PaperData) -> Iterator[str]:
    result = data.nonlinear
    cell = result.find(r_nl=0.04)
    exact = data.exact(result, cell)
    for name in "fIR":
        curve = exact[f"{name}_nonspatial_nl"]
        yield (f"r_nl = 0.04 moves {name} by up to "
               f"{np.abs(curve - exact[f'{name}_nonspatial']).max():.2g}; simulated, "
               + _agreement(result, cell, curve, name))


def claims(data: PaperData) -> str:
    sections = (_scaling, _rings, _networks, _half_lives, _heterogeneity, _nonlinear_recovery)
    return "\n\n".join("\n".join(section(data)) for section in sections) + "\n"
