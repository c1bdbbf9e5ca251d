"""Rates of 0 and at their limits, where an estimate of a size may divide 0 by 0."""

import numpy as np
import pytest

from harness import contents

NETWORKS = {"complete": "complete", "lattice": "lattice-2d",
            "many links": "{type: erdos-renyi, mean_degree: 24}"}


def test_an_outbreak_that_only_recovers(bassir):
    result = contents(bassir.run(
        "replicas: 32\ntime: [5, 50]\ngrid: {network: complete, M: 100, p: 0, q: [0, 0.5], r: 0.5,"
        " initial: 1, eta: 2, distribution: gamma}"))
    assert (result["f_mean"][0] == 0.01).all() and result["f_mean"][1, -1] > 0.01


@pytest.mark.parametrize("network", NETWORKS)
@pytest.mark.parametrize("rates", ["[0, 0.5]", "[0, 1e-15]", "[0, 1e15]"])
def test_every_corner_is_planned_and_run(bassir, network, rates):
    result = contents(bassir.run(
        f"replicas: 17\ntime: [1, 10]\ngrid: {{network: {NETWORKS[network]}, M: 36, p: {rates},"
        f" q: {rates}, r: {rates}, r_nl: {rates}, initial: [0, 1, 36], eta: [0, 1],"
        " distribution: [gamma, two-point]}"))
    bassir("plan", "out.yaml")
    f, start = result["f_mean"], (result["initial"] / 36)[:, None]
    assert ((f >= start - 1e-12) & (f <= 1)).all()
    idle = (result["p"] == 0) & ((result["q"] == 0) | (result["initial"] == 0))
    assert np.allclose(f[idle], start[idle], rtol=1e-12)
