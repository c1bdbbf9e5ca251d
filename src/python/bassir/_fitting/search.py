"""From no starting values to the best fit and its intervals."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Callable

import numpy as np

from .._contents import Array
from .models import Exact, Simulated
from .problem import WARINESS, Problem
from .profile import End, Lower, NotConverged, Region
from .series import Series

STARTS = 3
LEAST_REPLICAS = 128  # eight batches
MOST_RESTARTS = 12
ROUGH_SPACING, FINE_SPACING, FINEST_SPACING = 0.4, 0.2, 0.025
# In nodes times replicas, where a replica also costs as much as some nodes: of a cell in the rough
# search and at first in the fine one, and of all cells of any later round.
ROUGH_WORK, FINE_WORK, MOST_WORK, NODES_OF_A_REPLICA = 2e5, 5e5, 1e9, 200
LITTLE_NOISE = 0.25  # over the data's standard error; it widens an interval by 3%


@dataclass(frozen=True)
class Solution:
    region: Region
    ends: list[tuple[End, End]]

    def noise(self) -> float:
        return max(end.noise for both in self.ends for end in both)


def _best_start(problem: Problem, curves: Callable[[list[Array]], list[Array]]) -> Array:
    guesses = problem.space.guesses()
    tried = sorted(map(problem.with_best_market, guesses, curves(guesses)), key=lambda one: one.sse)
    minima = [problem.descend(point.x, tolerance=1e-4, roughness=0) for point in tried[:STARTS]]
    return min(minima, key=lambda one: one.sse + (WARINESS * problem.roughness(one.x)) ** 2).x


def _region_from(problem: Problem, start: Array) -> Region:
    for _ in range(MOST_RESTARTS):
        best = problem.descend(start, roughness=1.5 * problem.roughness(start))
        if best.has_converged:
            return Region(problem, best)
        start = best.x
    raise NotConverged("the sum of squares was still falling")


def _profiled(region: Region) -> Solution:
    for _ in range(MOST_RESTARTS):
        try:
            return Solution(region, [(region.end(j, -1), region.end(j, 1))
                                     for j in range(len(region.best.x))])
        except Lower as lower:
            region = _region_from(region.problem, lower.point.x)
    raise NotConverged("each interval led to a better fit")


def solve_exact(series: Series, model: Exact) -> Solution:
    problem = Problem(series, model.space, model)
    start = _best_start(problem, lambda points: list(map(model.f, points)))
    return _profiled(_region_from(problem, start))


def _is_too_coarse(region: Region, model: Simulated) -> bool:
    """Whether a simulation at the best fit, in place of the cubic, would move it."""
    x = region.best.x
    shifts = region.shifts_by(region.problem.sales(x, model.directly([x])[0, 0] - model.f(x)))
    return bool((abs(shifts) > LITTLE_NOISE + 2 * region.noise_at_best()).any())


def solve_simulated(series: Series, model: Simulated, say: Callable[[str], None]) -> Solution:
    """With the model's own replicas, unless those are 0."""
    def replicas_for(work: float, least: int) -> int:
        return max(least, 16 * math.ceil(work / (model.nodes + NODES_OF_A_REPLICA) / 16))

    def improved(region: Region, noise: float) -> Simulated | None:
        wanted = model.replicas * min((1.3 * noise / LITTLE_NOISE) ** 2, 16)
        knots = max(model.knots(), 4 * 4 ** len(model.space.rates))
        more = min(16 * math.ceil(wanted / 16), replicas_for(MOST_WORK / knots, 0))
        if may_grow and noise > LITTLE_NOISE and more > 1.5 * model.replicas:
            return replace(model, replicas=more)
        if not _is_too_coarse(region, model):
            return None
        if model.spacing <= FINEST_SPACING:
            raise NotConverged("the simulated sales change too sharply with the rates")
        return replace(model, spacing=model.spacing / 2)

    say("looking for starting values")
    rough = replace(model, replicas=replicas_for(ROUGH_WORK, 16), spacing=ROUGH_SPACING)
    start = _best_start(Problem(series, model.space, rough),
                        lambda points: list(rough.directly(points)[:, 0]))
    may_grow = not model.replicas
    model = replace(model, replicas=model.replicas or replicas_for(FINE_WORK, LEAST_REPLICAS),
                    spacing=FINE_SPACING)
    while True:
        say(f"fitting with {model.replicas:,} replicas")
        region = _region_from(Problem(series, model.space, model), start)
        better = improved(region, region.noise_at_best().max())
        if better is None:
            say(f"finding the intervals with {model.replicas:,} replicas")
            solution = _profiled(region)
            region = solution.region
            better = improved(region, solution.noise())
            if better is None:
                return solution
        model, start = better, region.best.x


def edge_points(region: Region, gradients: Array) -> list[Array]:
    """Points of the region at which functions with these gradients are about their extremes."""
    points = list(region.inside)
    for gradient in gradients:
        direction = region.covariance @ gradient
        if (size := gradient @ direction) > 0:
            direction *= region.reach / np.sqrt(size)
            points += [region.edge_towards(direction), region.edge_towards(-direction)]
    return points
