# When should a promotion run, if the aim is the most adopters at t = 60? Each triples a rate for 10
# units of time: advertising, or word of mouth.
replicas: 2048
time: {end: 60, points: 61}
baseline: {campaign: none}
grid:
  network: lattice-2d
  M: 1e4
  p: 0.01
  q: 0.1
  r: [0, 0.1, 0.5]
  campaign:
    - none
    - {name: advertising at 0, p_factor: {0: 3, 10: 1}}
    - {name: advertising at 50, p_factor: {50: 3, 60: 1}}
    - {name: referrals at 0, q_factor: {0: 3, 10: 1}}
    - {name: referrals at 10, q_factor: {10: 3, 20: 1}}
    - {name: referrals at 20, q_factor: {20: 3, 30: 1}}
    - {name: referrals at 30, q_factor: {30: 3, 40: 1}}
    - {name: referrals at 50, q_factor: {50: 3, 60: 1}}
