"""Student's t, so that SciPy is not needed for one number."""

import functools
import math

NORMAL_95 = 1.959964


def _central_probability(angle: float, freedom: int) -> float:
    """P(|T| < sqrt(freedom) tan(angle)), by the finite series for whole degrees of freedom."""
    odd = freedom % 2
    term, total = math.cos(angle) if odd else 1.0, 0.0
    for power in range(odd, freedom - 1, 2):
        total += term
        term *= math.cos(angle) ** 2 * (power + 1) / (power + 2)
    return (angle + math.sin(angle) * total) * 2 / math.pi if odd else math.sin(angle) * total


@functools.lru_cache(maxsize=None)
def student_95(freedom: int) -> float:
    """The multiple of a standard error that covers 95%."""
    if freedom < 1:
        return math.nan
    if freedom > 200:  # one term of the expansion in 1 / freedom is then right to four digits
        return NORMAL_95 + (NORMAL_95 ** 3 + NORMAL_95) / (4 * freedom)
    low, high = 0.0, math.pi / 2
    for _ in range(40):
        middle = (low + high) / 2
        too_narrow = _central_probability(middle, freedom) < 0.95
        low, high = (middle, high) if too_narrow else (low, middle)
    return math.sqrt(freedom) * math.tan(low)
