"""Takes the user's numbers."""

from __future__ import annotations

from typing import Any

from ._contents import InputError


def refuse_durations(value: Any, key: str) -> None:
    """NumPy would turn them into counts of nanoseconds."""
    if getattr(getattr(value, "dtype", None), "kind", None) in ("m", "M"):
        raise InputError(f"{key}: expected plain numbers, not {value.dtype}; divide durations by "
                         "the unit of time of your rates, such as numpy.timedelta64(1, 'D')")


def as_float(value: Any, key: str) -> float:
    refuse_durations(value, key)
    return float(value)
