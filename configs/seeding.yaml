# Who should get the product first? Ten initial adopters, chosen by chance, as the hubs, and as the
# best for the most adopters by t = 30. On the clustered network the hubs do worse than chance.
replicas: 4096
time: {end: 30, points: 31}
resample: {network: false}
baseline: {initial: 0}
grid:
  network: [{type: scale-free, m: 3}, {type: random-geometric, mean_degree: 10}]
  M: 5000
  p: 0.001
  q: 0.3
  r: 0.1
  initial: [0, 10]
  seeding: [random, degree, best]
