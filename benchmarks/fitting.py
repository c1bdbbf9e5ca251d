"""Times `bassir.fit`, with its intervals, against SciPy on Bass's formula."""

import warnings
from typing import Any

from measure import REPEATS, header, row
from python_package import seconds_of

PERIODS = 21
SCATTER = 0.02  # of the largest sales


def report() -> None:
    import bassir
    import numpy as np
    from scipy.optimize import curve_fit

    times = np.arange(PERIODS + 1.0)

    def bass(t: Any, m: float, p: float, q: float) -> Any:
        decay = np.exp(-(p + q) * t)
        return m * np.diff((1 - decay) / (1 + q / p * decay))

    def sales_of(network: Any, M: int, q: float, r: float) -> Any:
        f = bassir.simulate(network, M=M, p=0.01, q=q, r=r, time=times, seed=2, replicas=1024,
                            progress=False).f_mean[0].values
        sales = 1e4 * np.diff(f)
        return abs(sales + SCATTER * sales.max() * np.random.default_rng(1).normal(size=PERIODS))

    classic = sales_of("complete", 10**4, 0.6, 0)
    peer = min(seconds_of(lambda: curve_fit(bass, times, classic, (2e4, 0.02, 0.4)))
               for _ in range(REPEATS))
    print(f"curve_fit, from a good start and with no profile, takes {1e3 * peer:.2f} ms.\n")
    header("network", "free", "replicas", "seconds", "multiple of curve_fit")
    scale_free = {"type": "scale-free", "m": 2}
    cases: list[tuple[str, Any, Any, str]] = [
        ("nonspatial", "nonspatial", classic, "mpq"),
        ("nonspatial", "nonspatial", classic, "mpqr"),
        ("2D lattice, M = 2500", "lattice-2d", sales_of("lattice-2d", 2500, 1.2, 0), "mpq"),
        ("2D lattice, M = 2500", "lattice-2d", sales_of("lattice-2d", 2500, 1.2, 0.2), "mpqr"),
        ("scale-free, m = 2, M = 2500", scale_free, sales_of(scale_free, 2500, 1.2, 0), "mpq")]
    for name, network, sales, free in cases:
        keys: dict[str, Any] = {} if network == "nonspatial" else {"M": 2500}
        fits = []
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            seconds = min(seconds_of(lambda: fits.append(
                bassir.fit(sales, network, free, progress=False, **keys))) for _ in range(REPEATS))
        row(name, ", ".join(free), fits[0].replicas or "", f"{seconds:.2g}",
            f"{seconds / peer:.0f}")
