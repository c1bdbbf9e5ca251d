replicas: 16
time: {end: 40, points: 5}
grid:
  network: [ring, complete]
  M: 20
  p: 0.01
  q: 0.1
  r: [0, 0.1]
  campaign: [none, {name: launch, p_factor: {0: [2, 5], 10: 1}, q_factor: [{5: 0, 7.5: 3}, {1: 2}]}]
  spell: [fixed, {type: gamma, shape: [0.5, 3]}, {type: lognormal, sigma: 1}]
