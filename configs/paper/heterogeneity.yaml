# Figures 4 to 7. The paper shows eta = 0.25 and 0.5; the third level tests the law eta^2.
seed: 1
replicas: 16384
time: {end: 300, points: 151}
keep: 1
grid:
  network: [ring-one-sided, lattice-2d, small-world, scale-free]
  M: 1e4
  p: 0.01
  q: 0.1
  r: 0.1
  eta: [0, 0.125, 0.25, 0.5]
