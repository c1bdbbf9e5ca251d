# Figure 3: the half-life as r/q goes from 0.01 to 100.
seed: 1
replicas: 4096
sampling: stratified
time: {end: 80, points: 161}
grid:
  network: [ring-one-sided, ring, lattice-2d, lattice-3d, complete]
  M: 1e4
  p: 0.01
  q: 0.1
  r: {logspace: {from: 0.001, to: 10, count: 13}}
