"""Intervals from the profile of the sum of squares."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from .._contents import Array
from .problem import Point, Problem

LEAST_SCATTER = 1e-7  # of the largest sales: the exact curves are no better
LONGEST_STEP = 2
MOST_STEPS = 80


class NotConverged(RuntimeError):
    pass


class Lower(Exception):
    """The profile has found a better fit than the one that it began at."""

    def __init__(self, point: Point) -> None:
        self.point = point


@dataclass(frozen=True)
class End:
    x: float
    is_open: bool
    noise: float = 0  # the simulation's standard error there, over that of the data
    is_lost_in_noise: bool = False


class Region:
    """The parameters that fit about as well as the best, at the level of 95% for any one."""

    def __init__(self, problem: Problem, best: Point) -> None:
        self.problem, self.best = problem, best
        freedom = len(best.residuals) - len(best.x)
        self.variance = max(best.sse / freedom, LEAST_SCATTER**2)
        self.reach = float(stdtrit(freedom, 0.975))
        self._noise = problem.noise(best.x)
        self._jacobian = jacobian = problem.jacobian(best, np.full(len(best.x), True))
        # The second term keeps it finite along a ridge.
        self.covariance = np.linalg.inv(jacobian.T @ jacobian / self.variance
                                        + np.eye(len(best.x)) / LONGEST_STEP**2)
        self._most_noise = max(1, 2 * self.noise_at_best().max())
        self.inside = [best.x]  # points that the profiles have met

    def noise_at(self, point: Point) -> float:
        """How far other random numbers would move an end here, in standard errors."""
        moves = np.subtract(self.problem.noise(point.x) @ point.residuals,
                            self._noise @ self.best.residuals)
        errors = max(self.reach, np.sqrt(max(point.sse - self.best.sse, 0) / self.variance))
        return float(np.linalg.norm(moves) / (errors * self.variance))

    def shifts_by(self, change: Array) -> Array:
        """How far a change in the model's sales moves each parameter, in standard errors."""
        return np.asarray(change @ self._jacobian @ self.covariance / self.variance
                          / np.sqrt(self.covariance.diagonal()))

    def noise_at_best(self) -> Array:
        return np.asarray(np.linalg.norm(self.shifts_by(self._noise), axis=0))

    def distance(self, point: Point) -> float:
        """From the best fit, and 1 at the edge. The noise of a simulation widens the region."""
        from_noise = (self.problem.noise(point.x) ** 2).sum() - (self._noise**2).sum()
        excess = max(point.sse - self.best.sse - max(from_noise, 0), 0)
        return float(np.sqrt(excess / self.variance / (1 + self.noise_at(point)**2))) / self.reach

    def _profile(self, j: int, start: Array) -> tuple[Point, float | None]:
        """With its distance, unless the simulation is too noisy there to tell that."""
        point = self.problem.descend(start, j, 1e-4 / len(self.best.residuals))
        noise = self.noise_at(point)
        if noise > self._most_noise:
            return point, None
        # Chance alone could lower it by two standard errors of the difference.
        if point.sse < self.best.sse - (0.01 + 4 * self.reach * noise) * self.variance:
            raise Lower(point)
        distance = self.distance(point)
        if distance <= 1:
            self.inside.append(point.x)
        elif not point.has_converged:
            raise NotConverged(f"the interval of {self.problem.space.free[j]} did not settle")
        return point, distance

    def _is_held_by_a_limit(self, point: Point, j: int) -> bool:
        """Whether the fit would be better, if another parameter could go beyond its range."""
        space = self.problem.space
        held = (point.x > space.high - 0.01) | (point.x < space.low + 0.01) & ~space.reaches_0
        held[j] = False
        if not held.any():
            return False
        pull = np.abs(2 * point.residuals @ self.problem.jacobian(point, held)).max()
        return bool(pull > self.reach**2 * self.variance / 2)

    def end(self, j: int, side: int) -> End:
        """Of parameter j, below the best fit or above: `side` is -1 or 1."""
        space = self.problem.space
        limit = (space.high if side > 0 else space.low)[j]
        at_limit = End(limit, side > 0 or not space.reaches_0[j])
        inner, inner_distance = self.best, 0.0
        outer, outer_distance = None, None  # the nearest that is known to be beyond, or too noisy
        slope, sem = self.covariance[j] / self.covariance[j, j], np.sqrt(self.covariance[j, j])
        step = min(self.reach * sem, LONGEST_STEP / np.abs(slope).max())
        for _ in range(MOST_STEPS):
            room = side * (limit - inner.x[j])
            if room <= 1e-6:
                return at_limit
            if outer is not None:
                gap = abs(outer.x[j] - inner.x[j])
                if outer_distance is None and gap < 0.3 * max(sem, abs(inner.x - self.best.x)[j]):
                    return End(limit, True, self.noise_at(outer), is_lost_in_noise=True)
                # The distance is nearly straight in x. Where it is not, this still closes in.
                step = gap * (0.5 if outer_distance is None else np.clip(
                    (1 - inner_distance) / (outer_distance - inner_distance), 0.05, 0.98))
            point, distance = self._profile(j, inner.x + side * min(step, room) * slope)
            moved = point.x - inner.x
            if distance is not None and (abs(distance - 1) < 0.002 or abs(moved[j]) < 1e-4 * sem):
                if distance < 1.002:
                    self.inside.append(point.x)
                return (at_limit if self._is_held_by_a_limit(point, j)
                        else End(point.x[j], False, self.noise_at(point)))
            if distance is None or distance > 1:
                outer, outer_distance = point, distance
                continue
            slope = moved / moved[j]
            step *= min((1 - distance) / max(distance - inner_distance, 1e-9), 3)
            step = min(step, LONGEST_STEP / np.abs(slope).max())
            inner, inner_distance = point, distance
        raise NotConverged(f"the interval of {space.free[j]} did not settle")

    def edge_towards(self, direction: Array) -> Array:
        """A point on the edge, in a straight line from the best fit."""
        space = self.problem.space
        found, low, high, scale = self.best.x, 0.0, np.inf, 1.0
        for _ in range(12):
            x = np.clip(self.best.x + scale * direction, space.low, space.high)
            point = self.problem.at(x)
            distance = self.distance(point) if self.noise_at(point) <= self._most_noise else 2
            if distance < 1.005:
                found, low = x, scale
            else:
                high = scale
            if abs(distance - 1) < 0.005:
                break
            scale = min(scale / max(distance, 0.5), (low + 9 * high) / 10)
            scale = max(scale, low + (min(high, 2 * scale) - low) / 10)
        return found
