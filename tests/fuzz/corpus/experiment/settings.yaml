seed: 010
replicas: 1_024
keep: 2
time: {end: 2.0E+2, points: 3}
heterogeneity: {distribution: two-point, rates: [p, q]}
resample: {network: no, rates: true}
precision: {f_sem: 1e-4, max_replicas: 1e6}
grid:
  network:
    - ring-one-sided
    - {type: small-world, shortcuts: 5%, base: {type: lattice, dim: 3, periodic: false}}
    - {type: scale-free, m: 2, name: "ba\u00e9"}
  M: [30,40]
  p: 0.01
  q: '0.1'
  η: {linspace: {from: 0, to: 1, count: 2}}
