replicas: 1
time: [0, {logspace: {from: 1, to: 9, count: 3}}]
grid: {network: [comb, star, complete], M: 4, p: 0, q: !!float 1}
#M=6