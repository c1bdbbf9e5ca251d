"""What is a launch campaign worth today, if a sale loses 2% of its value per unit of time?"""

import numpy
import xarray

import bassir

DISCOUNT = 0.02


def gain(curves: xarray.Dataset) -> xarray.DataArray:
    f = curves.f_mean
    sales = f.diff("t") * numpy.exp(-DISCOUNT * f.t.rolling(t=2).mean())
    value = curves.M * sales.sum("t")
    return xarray.DataArray(value.sel(campaign="launch", drop=True)
                            - value.sel(campaign="none", drop=True))


data = bassir.simulate("lattice-2d", M=10_000, p=0.01, q=0.1, r=[0, 0.1], replicas=512,
                       time={"end": 400, "points": 401},
                       campaign=["none", {"name": "launch", "p_factor": {0: 3, 10: 1}}])
found = bassir.estimate(bassir.unstack(data), gain)
for r, mean, sem in zip(found.r.values, found["mean"].values, found["sem"].values):
    print(f"r = {r:g}: the launch is worth {mean:.1f} +- {sem:.1f} sales")
