"""Does it matter that the innovators are the hubs?"""

import bassir

SEGMENTS = [{"name": "innovators", "share": 0.1, "p_factor": 10, "q_factor": 0},
            {"name": "imitators", "p_factor": 0}]

data = bassir.simulate(
    [{"type": "scale-free", "m": 3}, {"type": "erdos-renyi", "mean_degree": 6}], M=5000, p=0.01,
    q=0.1, r=0.05, replicas=512, time={"end": 100, "points": 101},
    population=[{"name": "anybody", "placement": "random", "segments": SEGMENTS},
                {"name": "hubs", "placement": "degree", "segments": SEGMENTS}],
    baseline={"population": "anybody"})
hubs = bassir.unstack(data).sel(population="hubs", t=40)
for network in hubs.network.values:
    one = hubs.sel(network=network)
    print(f"{network}: f(40) is {float(one.f_shift):.4f} +- {float(one.f_shift_sem):.4f} higher,",
          f"the half-life {-float(one.t_half_shift):.2f} +- {float(one.t_half_shift_sem):.2f} shorter")
