# Who should get the product first? The initial adopters are chosen by chance, as the hubs, and as
# the best for the most adopters by the deadline. The second network is clustered.
replicas: 2048
time: {end: 100, points: 101}
deadline: 30
node_times: [10, 40]
resample: {network: false}
baseline: {initial: 0}
grid:
  network:
    - {type: power-law, exponent: 2.5, name: power-law}
    - {type: random-geometric, mean_degree: 10, name: geometric}
  M: 1e4
  p: 0.01
  q: 0.1
  r: 0.1
  initial: [0, 1%]
  seeding: [random, degree, best]
