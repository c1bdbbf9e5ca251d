# Do these networks lie between the conjectured bounds, and does heterogeneity matter?
seed: 1
replicas: 8192
grid:
  network: [ring-one-sided, lattice-2d, small-world, scale-free]
  M: 1e4
  p: 0.01
  q: 0.1
  r: [0, 0.1]
  eta: [0, 0.25, 0.5]
