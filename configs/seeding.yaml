# Does seeding the hubs pay? One percent of the nodes start as adopters, on one draw of the network.
replicas: 2048
time: {end: 100, points: 101}
node_times: [10, 40]
resample: {network: false}
grid:
  network: {type: power-law, exponent: 2.5}
  M: 1e4
  p: 0.01
  q: 0.1
  r: 0.1
  initial: [0, 1%]
  seeding: [random, degree]
