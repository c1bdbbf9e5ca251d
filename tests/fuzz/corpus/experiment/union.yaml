replicas: 1
time: {points: 2}
a: &a {p: 1, q: 2, r_nl: 0.5}
grid:
- {<<: *a, network: [{type: erdos-renyi, mean_degree: 2}, {type: random-regular, degree: 3}], M: 8}
- <<: [*a]
  network: {type: file, path: e.csv, rates: r.csv, weighted: yes, directed: true}
#grid.1.r=[0, 1]