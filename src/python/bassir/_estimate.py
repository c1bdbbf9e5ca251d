"""Users' own functions of the curves, with their errors."""

from __future__ import annotations

import warnings
from typing import Any, Callable

import numpy as np
import xarray

from ._batches import BATCHES, means_and_shares, unpacked
from ._contents import Array, InputError

NEEDED = ("f_mean", "batch_adopted", "batch_replicas", "M", "network_redrawn")


class Estimate(xarray.Dataset):  # type: ignore[no-untyped-call]
    """A dataset whose `mean` is its variable of that name, and not xarray's method."""

    __slots__ = ()

    @property
    def mean(self) -> xarray.DataArray:  # type: ignore[override]
        return self["mean"]


class _Function:
    """The user's, of arrays that are shaped like `f_mean`."""

    def __init__(self, data: xarray.Dataset, function: Callable[[xarray.Dataset], Any]) -> None:
        self._data, self._function = data[["f_mean"]], function
        self.f = data["f_mean"].values
        self.answer = self._answer_at(self.f.copy())

    def _answer_at(self, f: Array) -> xarray.DataArray:
        answer = self._function(self._data.copy(data={"f_mean": f}))
        if isinstance(answer, xarray.Dataset) or np.asarray(answer).dtype.kind not in "fiub":
            raise InputError("expected the function to return a number or a DataArray of numbers, "
                             f"not a {type(answer).__name__}")
        return xarray.DataArray(answer).astype(float)

    def change(self, step: Array) -> Array:
        moved = self._answer_at(self.f + step)
        if moved.shape != self.answer.shape:
            raise InputError("the shape of the function's result depends on the values of f_mean; "
                             "expected the same shape for each")
        return np.asarray(moved.values - self.answer.values)

    def depends_on(self, entries: Array) -> Array:
        uneven = 1 + np.arange(self.f.size).reshape(self.f.shape) * 0.618034 % 1
        return np.asarray(self.change(np.where(entries, 1e-6 * uneven, 0)) != 0)

    def sem(self, steps: Array, kept: float) -> Array:
        """Each batch's step takes the means to those without it."""
        squares = np.zeros(self.answer.shape)
        for batch in np.flatnonzero(steps.reshape(-1, BATCHES).any(axis=0)):
            squares += self.change(steps[..., batch]) ** 2
        return np.asarray(np.sqrt(squares * kept))


def _like_f(data: xarray.Dataset, name: str, values: Array | None = None) -> Array:
    """With any further axis of `values` last."""
    own: Any = data[name].variable
    f = data["f_mean"].variable
    positions = own.copy(data=np.arange(own.size).reshape(own.shape)).set_dims(f.sizes).values
    values = own.values if values is None else values
    return np.asarray(values.reshape(own.size, *values.shape[own.ndim:])[positions])


def _shares_of_error(data: xarray.Dataset) -> tuple[Array, Array]:
    """Each batch's share of the error of each mean, and the number of batches."""
    sums, sizes = (_like_f(data, name, unpacked(data[name].values))
                   for name in ("batch_adopted", "batch_replicas"))
    mean, shares = means_and_shares(sums / _like_f(data, "M")[..., None], sizes)
    f = data["f_mean"].values
    if not np.allclose(np.where(np.isnan(f), np.nan, mean), f, 1e-9, 0, equal_nan=True):
        raise InputError("f_mean is no longer that of the replicas; change it within the function")
    return shares, np.count_nonzero(sizes, axis=-1)


def _freedom(function: _Function, batches: Array) -> Array:
    """That of the cell with the fewest batches, among those that count for each value."""
    counts = np.unique(batches[batches > 0])
    fewest = np.full(function.answer.shape, counts[0] if counts.size else 1)
    for count in counts[::-1] if counts.size > 1 else ():
        fewest = np.where(function.depends_on(batches == count), count, fewest)
    return np.asarray(fewest - 1)


def _sem(data: xarray.Dataset, function: _Function, shares: Array, batches: Array) -> Array:
    kept = 1 - 1 / max(batches.max(), 2)
    steps = -shares / np.sqrt(kept)
    is_stratified = "sampling" in data and _like_f(data, "sampling") == "stratified"  # not in 1.0
    by_block = is_stratified | (_like_f(data, "network_redrawn") == 1)
    if by_block[batches > 0].all() or not by_block[batches > 0].any():
        return function.sem(steps, kept)
    # A batch holds other replicas in a cell that is summed by blocks than in one that is not.
    parts = [np.where(own[..., None], steps, 0) for own in (by_block, ~by_block)]
    one, other = (function.sem(part, kept) for part in parts)
    if (is_stratified == by_block).all() or not (one * other > 0).any():
        return np.asarray(np.hypot(one, other))
    warnings.warn("cells on a network that is redrawn cannot be paired with the others, so this "
                  "error may be too large; sampling='stratified' pairs them", stacklevel=3)
    # Shared clocks move all cells the same way, which lessens the error only of a contrast.
    rises = [function.change(np.linalg.norm(part, axis=-1) / BATCHES) for part in parts]
    return np.asarray(np.where(rises[0] * rises[1] < 0, np.hypot(one, other), one + other))


def estimate(data: xarray.Dataset, function: Callable[[xarray.Dataset], Any]) -> xarray.Dataset:
    """Any smooth function of the mean curves, with its error.

    The error is the jackknife's. It leaves out each batch of replicas in turn, from all cells at
    once, so it counts that cells and times share their random numbers.

    Parameters
    ----------
    data
        From `simulate`, `open` or `unstack`, or some of its cells and times.
    function
        Takes a dataset with `f_mean` and the coordinates, and returns a number or a DataArray. It
        is called some 33 times. The time of a maximum is not smooth; for the peak, use `t_peak`.

    Returns
    -------
    xarray.Dataset
        `mean`, `sem`, and the `degrees_of_freedom` of Student's t for an interval.

    Examples
    --------
    >>> estimate(data, lambda d: d.f_mean[1, -1] / d.f_mean[0, -1])
    """
    if not isinstance(data, xarray.Dataset) or not all(name in data.variables for name in NEEDED):
        raise InputError("expected a dataset from simulate, open or unstack, with its variables "
                         + ", ".join(NEEDED))
    shares, batches = _shares_of_error(data)
    own = _Function(data, function)
    freedom = _freedom(own, batches)
    sem = np.where((freedom > 0) & np.isfinite(own.answer.values),
                   _sem(data, own, shares, batches), np.nan)
    mean = own.answer.copy()
    mean.attrs = {}
    return Estimate({"mean": mean, "sem": mean.copy(data=sem),
                     "degrees_of_freedom": mean.copy(data=freedom)})
