"""Shades the times at which campaigns act."""

from __future__ import annotations

import json
import math
from typing import Any, Mapping

from matplotlib.patches import Patch

from . import style
from .result import Result

ACTING: dict[str, Any] = {"color": "#F0E442", "alpha": 0.3, "linewidth": 0, "zorder": 0.5}
STRIP = 0.025  # of a panel's height


def definition(result: Result, cell: int) -> str:
    """Empty without a campaign, as in every file of an earlier release."""
    known = result.datasets.get("campaign_definition")
    return "" if known is None else str(known[cell])


def spans(campaign: str) -> list[tuple[float, float]]:
    """From when to when a factor is not 1."""
    steps = sorted((float(time), name, factor) for name, factors in json.loads(campaign).items()
                   for time, factor in factors.items())
    now: dict[str, float] = {}
    acts: dict[float, bool] = {}
    for time, name, factor in steps:
        now[name] = factor
        acts[time] = any(value != 1 for value in now.values())
    turns: list[float] = []
    for time, is_acting in acts.items():
        if is_acting == (len(turns) % 2 == 0):
            turns.append(time)
    return list(zip(turns[::2], [*turns[1::2], math.inf]))


def shade(axes: Any, result: Result, styles: Mapping[int, int]) -> dict[str, Any]:
    """For a panel's cells, with their lines' styles. Several campaigns get a strip each."""
    campaigns = {definition(result, cell): index for cell, index in styles.items()}
    campaigns.pop("", None)
    limits = axes.get_xlim()
    if len(campaigns) > 1:  # room above the lines
        low, high = axes.get_ylim()
        axes.set_yticks([tick for tick in axes.get_yticks() if low <= tick <= high])
        to_data = (axes.transScale + axes.transLimits).inverted()
        axes.set_ylim(top=to_data.transform((0, 1 / (1 - len(campaigns) * STRIP)))[1])
    drawn = False
    for row, (campaign, index) in enumerate(campaigns.items()):
        look = ACTING if len(campaigns) == 1 else {
            **ACTING, "color": style.series_style(index)["color"], "alpha": 0.6,
            "ymin": 1 - (row + 1) * STRIP, "ymax": 1 - (row + 0.2) * STRIP}
        for start, end in spans(campaign):
            if start < limits[1]:
                axes.axvspan(start, min(end, limits[1]), **look)
                drawn = True
    axes.set_xlim(limits)
    if not drawn:
        return {}
    return ({"the campaign acts": Patch(**ACTING)} if len(campaigns) == 1
            else {"strips: when each acts": Patch(**{**ACTING, "color": "0.3", "alpha": 0.6})})
