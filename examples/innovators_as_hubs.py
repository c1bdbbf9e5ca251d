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
    f, f_sem, t, t_sem = (hubs[name].sel(network=network).item() for name in
                          ("f_shift", "f_shift_sem", "t_half_shift", "t_half_shift_sem"))
    print(f"{network}: f(40) is {f:.4f} +- {f_sem:.4f} higher, "
          f"the half-life {-t:.2f} +- {t_sem:.2f} shorter")
