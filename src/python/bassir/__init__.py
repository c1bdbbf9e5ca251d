"""Exact Monte Carlo for the Bass-SIR model on networks.

A product spreads by advertising (p) and word of mouth (q), and adopters stop recommending it (r).

>>> import bassir
>>> data = bassir.simulate("ring", M=1000, p=0.01, q=0.1, r=[0, 0.1], replicas=4096)
>>> data.t_half
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = ["simulate", "write_experiment", "open", "plot", "theory", "unstack", "estimate", "fit",
           "replay"]

if TYPE_CHECKING:
    from ._estimate import estimate
    from ._fit import fit
    from ._open import open
    from ._plot import plot
    from ._replay import replay
    from ._simulate import simulate, write_experiment
    from ._theory import theory
    from ._unstack import unstack

    __version__: str
else:
    # Each is imported on first use, so that bassir-plot needs neither xarray nor compiled code.
    _HOMES = {"simulate": "._simulate", "write_experiment": "._simulate", "open": "._open",
              "plot": "._plot", "theory": "._theory", "unstack": "._unstack",
              "estimate": "._estimate", "fit": "._fit", "replay": "._replay",
              "__version__": "._core"}

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'bassir' has no attribute {name!r}")
        return getattr(import_module(_HOMES[name], __name__), name)

    def __dir__() -> list[str]:
        return [*_HOMES, "__all__", "__doc__", "__name__", "__path__"]
