# A reduced study that draws every figure in about a minute. It is too small for verdicts.
results_dir: results/ci
figures_dir: figures/ci

realizations: 4
steps: 30
males: [5, 30, 60, 100]
females: [5, 30, 60, 100]

switch_penalty:
  eta: [0, 4, 8, 10]
  realizations: 4
  eta_all: [0, 150, 300]
  realizations_all: 20
  sex_ratios: [[20, 80], [50, 50], [80, 20]]
  sizes: [[10, 10], [50, 50], [100, 100]]

robustness: {H: [25, 100], beta: [5], c: [0.1], eta: [4], eta_all: [300]}

long_runs:
  populations: [[30, 100], [90, 10]]
  factor: 4
  choice_steps: 300
  choice_realizations: 2

explanations:
  eta: [0, 10, 12, 20]
  densities: [[10, 10], [100, 100]]
  density_realizations: 2
  sobol_doublings: 5

appendix: {repeats: 200}
