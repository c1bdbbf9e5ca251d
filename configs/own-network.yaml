# A weighted, directed network from a file, with p and q for each node.
# See docs/guide/own-network.md.
replicas: 16384
grid:
  network:
    type: file
    name: village
    path: networks/village.csv
    directed: true
    weighted: true
    rates: networks/village-rates.csv
  r: [0, 0.05, 0.2]
