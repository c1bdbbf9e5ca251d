# Figure 1: the two rings against their limits, and the effect of recovery.
seed: 1
replicas: 8192
sampling: stratified
time: {end: 200, points: 201}
keep: 1
grid:
  - {network: [ring-one-sided, ring], M: 1e4, p: 0.01, q: 0.1, r: [0, 0.01, 0.05, 0.2, 1]}
  - {network: ring-one-sided, M: 1e4, p: 0.01, q: 0, r: 0.05}
