seed: 7
realizations: 2
steps: 12
burn_in: 2
males: [3, 6]
females: {from: 4, to: 9, step: 5}
batch: scenario
parameters: {eta: 2}
scenarios:
  poor_heterogeneous: {R: {uniform: [1, 39]}, sigma: {uniform: [0, 1]}}
appendix: {repeats: 5}
