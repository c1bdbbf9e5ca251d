# Figure 8: recovery that spreads from the recovered, on the complete network.
seed: 1
replicas: 4096
time: {end: 300, points: 301}
grid:
  network: complete
  M: 1e4
  p: 0.01
  q: 0.1
  r: 0.001
  r_nl: [0, 0.04]
