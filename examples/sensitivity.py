"""By how many percent does f at t = 40 change, if one rate rises by 1%?"""

import numpy
import xarray

import bassir

RATES = {"p": 0.01, "q": 0.1, "r": 0.1}
STEP = 1.05


def elasticity(curves: xarray.Dataset) -> float:
    lower, higher = curves.f_mean.values[:, 0]
    return float(numpy.log(higher / lower) / numpy.log(STEP**2))


for name, rate in RATES.items():
    data = bassir.simulate({"type": "scale-free", "m": 3}, M=2000, replicas=2048, time=[40],
                           grid={**RATES, name: [rate / STEP, rate * STEP]})
    found = bassir.estimate(data, elasticity)
    print(f"{name}: {float(found['mean']):+.3f} +- {float(found['sem']):.3f}")
