# The conjectured lower bound fails: the three trees here adopt more slowly than the one-sided ring.
# Three sizes let `bassir check` show that the gap stays as M grows. It then exits with 3.
seed: 1
replicas: 4096
# A spider's one hub sways a third of the nodes, so its error falls only with more replicas.
precision: {f_sem: 3e-4}
time: {end: 150, points: 151}
rates: &rates {p: 0.01, q: 0.1, r: [0, 0.1]}
grid:
  - {<<: *rates, network: [ring-one-sided, comb, scale-free], M: [1e3, 1e4, 1e5]}
  - {<<: *rates, network: spider, M: [1e2, 1e3, 1e4]}
