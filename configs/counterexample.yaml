# The conjectured lower bound fails: these two trees adopt more slowly than the one-sided ring.
# Three sizes let `bassir check` show that the gap stays as M grows. It then exits with 3.
seed: 1
replicas: 4096
time: {end: 150, points: 151}
grid:
  network: [ring-one-sided, comb, scale-free]
  M: [1e3, 1e4, 1e5]
  p: 0.01
  q: 0.1
  r: [0, 0.1]
