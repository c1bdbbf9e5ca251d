# The epidemic threshold of the square lattice. With one initial adopter and no advertising, the
# curves of f L^(5/24) for all large sides L cross at q / r = 4.66571 (Tomé and Ziff, 2010).
replicas: 40000
time: [2000]
grid:
  network: lattice-2d
  M: [256, 1024, 4096]
  p: 0
  q: {linspace: {from: 4.4, to: 5, count: 7}}
  r: 1
  initial: 1
