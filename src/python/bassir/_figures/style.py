"""How every figure looks, and how users' text gets into one."""

from __future__ import annotations

import textwrap
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes

from .._contents import Array

SETTINGS: dict[Any, Any] = {
    "font.size": 8, "axes.titlesize": 8, "legend.fontsize": 8, "xtick.labelsize": 7,
    "ytick.labelsize": 7, "axes.linewidth": 0.6, "xtick.major.width": 0.6, "ytick.major.width": 0.6,
    "axes.spines.top": False, "axes.spines.right": False, "axes.formatter.limits": (-5, 6),
    "axes.formatter.useoffset": False, "axes.titlelocation": "left", "lines.linewidth": 1.1,
    "lines.markersize": 3.5, "lines.markeredgewidth": 0.8, "legend.frameon": False,
    "legend.handlelength": 3,
    "pdf.fonttype": 42,  # journals refuse Type 3 fonts
    "svg.fonttype": "none",
    "svg.hashsalt": "bassir",
}

# Okabe and Ito's colours suit the colour-blind; dashes and markers tell the lines apart in grey.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#882255", "#777777")
_DASHES = ("-", (0, (4, 1.5)), (0, (5, 1.2, 1, 1.2)), (0, (1, 1)))
_MARKERS = "os^Dv<>p"

LOWER_BOUND: dict[str, Any] = {"color": "black", "linewidth": 0.7, "zorder": 3}
UPPER_BOUND: dict[str, Any] = {**LOWER_BOUND, "linestyle": (0, (6, 2))}
PROVEN_BOUND: dict[str, Any] = {**LOWER_BOUND, "linestyle": (0, (6, 1.5, 1, 1.5, 1, 1.5))}
GUIDE: dict[str, Any] = {"color": "0.35", "linewidth": 0.8, "linestyle": (0, (1, 2))}
OBSERVED: dict[str, Any] = {"color": "black", "marker": "o", "markersize": 2.5, "linestyle": "",
                            "zorder": 5}
SHADE: dict[str, Any] = {"color": "0.92", "linewidth": 0, "zorder": 0}


def applied() -> Any:
    """A context with only our settings: the user's own could send labels through TeX."""
    return matplotlib.style.context(["default", SETTINGS])


def series_style(index: int) -> dict[str, Any]:
    """No two of the first 64 have the same colour and marker."""
    turn, place = divmod(index, len(_COLOURS))
    colour = _COLOURS[place]
    return {"color": colour, "linestyle": _DASHES[(place + turn) % len(_DASHES)],
            "marker": _MARKERS[(place + 3 * turn) % len(_MARKERS)],
            "markerfacecolor": colour if turn % 2 else "white"}


def plain(text: str, width: int = 40, lines: int = 4) -> str:
    """Text that matplotlib shows as it is, never as mathematics, wrapped and cut if long."""
    printable = "".join(character if character.isprintable() else " " for character in text)
    # No-break spaces keep "r = 0.1" on one line.
    joined = printable.replace(" = ", "\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}")
    wrapped = textwrap.fill(joined, width, max_lines=lines, placeholder="…", break_on_hyphens=False)
    return wrapped.replace("$", r"\$")


def band(axes: Axes, x: Array, y: Array, error: Array, index: int, **overrides: Any) -> Any:
    """A line with a few markers, in its band of error."""
    if len(x) == 1:
        return bars(axes, x, y, error, index, **overrides)
    style = {**series_style(index), **overrides}
    axes.fill_between(x, y - error, y + error, color=style["color"], alpha=0.25, linewidth=0)
    # Steps of the golden ratio keep the markers of any number of lines apart.
    spacing = None if len(x) <= 12 else (0.3 * ((0.3 + 0.382 * index) % 1), 0.3)
    return axes.plot(x, y, markevery=spacing, **style)[0]


def bars(axes: Axes, x: Array, y: Array, error: Array, index: int, **overrides: Any) -> Any:
    """Points with error bars."""
    style = {**series_style(index), **overrides}
    known = np.isfinite(error)
    axes.vlines(x[known], (y - error)[known], (y + error)[known], color=style["color"],
                linewidth=0.8, zorder=4)
    return axes.plot(x, y, **style)[0]
