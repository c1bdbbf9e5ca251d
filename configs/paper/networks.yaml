# Figure 2, and the conjecture on the other networks that the paper names and on two more trees.
seed: 1
replicas: 8192
time: {end: 300, points: 301}
grid:
  network: [ring-one-sided, lattice-2d, lattice-3d, complete, small-world, scale-free, comb, spider]
  M: 1e4
  p: 0.01
  q: 0.1
  r: [0, 0.01, 0.1, 0.7]
