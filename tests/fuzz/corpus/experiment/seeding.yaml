replicas: 16
deadline: 5
resample: {network: false}
baseline: {seeding: degree}
grid:
  - {network: scale-free, M: 20, p: 0.01, q: 0.1, initial: 2, seeding: [degree, best]}
  - {network: lattice-2d, M: 16, p: 0.01, q: 0.1, adopters: [none, {name: two, nodes: [0, "15"]}]}
