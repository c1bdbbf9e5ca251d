# Does a spread in p alone, or in q alone, slow a product down? See docs/guide/segments.md.
# Each population has two equal halves, and the same mean rates as the others.
replicas: 32768
time: {end: 100, points: 101}
baseline: {population: alike}
grid:
  network: [complete, ring, lattice-2d, {type: scale-free, m: 3}]
  M: 900
  p: 0.01
  q: 0.1
  population:
    # Unlike `equal`, this one shares its random numbers with the rest on the complete network too.
    - {name: alike, segments: [{name: high, share: 50%}, {name: low}]}
    - name: p
      placement: [random, degree]
      segments: [{name: high, share: 50%, p_factor: 1.8}, {name: low, p_factor: 0.2}]
    - name: q
      placement: [random, degree]
      segments: [{name: high, share: 50%, q_factor: 1.8}, {name: low, q_factor: 0.2}]
