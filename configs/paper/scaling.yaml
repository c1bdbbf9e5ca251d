# Only p/q, r/q and qt matter: three times the rates should give a third of the half-life.
seed: 1
replicas: 4096
sampling: stratified
grid:
  - {network: lattice-2d, M: 1e4, p: 0.01, q: 0.1, r: 0.1}
  - {network: lattice-2d, M: 1e4, p: 0.03, q: 0.3, r: 0.3}
