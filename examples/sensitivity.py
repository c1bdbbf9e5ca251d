"""By how many percent does f at t = 40 change, if one rate rises by 1%?"""

import numpy

import bassir

RATES = {"p": 0.01, "q": 0.1, "r": 0.1}
STEP = 1.05

for name, rate in RATES.items():
    data = bassir.simulate({"type": "scale-free", "m": 3}, M=2000, replicas=2048, time=[40],
                           grid={**RATES, name: [rate / STEP, rate * STEP]})
    found = bassir.estimate(
        data, lambda curves: numpy.log(curves.f_mean[1, 0] / curves.f_mean[0, 0]) / numpy.log(STEP**2))
    print(f"{name}: {float(found['mean']):+.3f} +- {float(found['sem']):.3f}")
