# The paper's study. README.md in this folder explains each key.
seed: 260222139
realizations: 20
steps: 100
burn_in: 10
males: {from: 5, to: 100, step: 5}
females: {from: 5, to: 100, step: 5}

batch: run # or cell, or scenario: fewer jobs, same tables
results_dir: results
figures_dir: figures

extensions: [] # Python files with your own rules, payoffs and measures

parameters: {H: 5, beta: 1, c: 1, eta: 0, choice: solitary, schedule: simultaneous, payoff: eq2, eta_on: males}

scenarios:
  poor_homogeneous: {R: 20, sigma: 1}
  rich_homogeneous: {R: 500, sigma: 1}
  poor_heterogeneous: {R: {uniform: [1, 39]}, sigma: {uniform: [0, 1]}}
  rich_heterogeneous: {R: {uniform: [1, 999]}, sigma: {uniform: [0, 1]}}
  # The captions of Figs. 8 and 10 give other bounds than the text. These are for the supplement.
  poor_heterogeneous_20: {R: {uniform: [1, 20]}, sigma: {uniform: [0, 1]}, batch: scenario}
  rich_heterogeneous_500: {R: {uniform: [1, 500]}, sigma: {uniform: [0, 1]}, batch: scenario}

# auto: all of them if the six scenarios above are present, and none otherwise.
figures: auto
checks: auto

choice_network: {harems: [7, 4, 1], bachelors: 3, quality: 20} # Fig. 1

# A population is [males, females].
examples:
  time_series: [[20, 80], [60, 90], [20, 20], [100, 50], [100, 20]] # Fig. 2
  ecdf: [50, 100] # Fig. 3
  herd: [12, 24] # The moving picture

switch_penalty: # Fig. 7
  eta: [0, 2, 4, 6, 8, 10] # Under eta_on: males. Values from R / (1 + c) up go to the supplement.
  realizations: 100
  eta_all: [0, 60, 120, 180, 240, 300] # Under eta_on: all, for the supplement
  realizations_all: 500
  sex_ratios: [[10, 90], [20, 80], [35, 65], [50, 50], [60, 40], [65, 35], [70, 30], [80, 20], [90, 10]]
  sizes: [[10, 10], [15, 15], [25, 25], [35, 35], [50, 50], [65, 65], [80, 80], [100, 100]]

mean_field: {R: 20, H: 5, females: 20, c: [0.5, 2], beta: [2], sigma: [0.5]} # Fig. 9

robustness: {H: [15, 25, 100], beta: [0.1, 5], c: [0.1, 5], eta: [4, 10], eta_all: [120, 300]}

long_runs:
  populations: [[10, 100], [30, 100], [50, 50], [100, 100], [90, 10]]
  factor: 10
  choice_population: [100, 100]
  choice_steps: 10000
  choice_realizations: 5

explanations:
  eta: [0, 4, 8, 9, 10, 11, 12, 14, 17, 20]
  eta_populations: [[20, 80], [50, 50], [80, 20]]
  densities: [[10, 10], [100, 100], [1000, 1000]]
  density_realizations: 5
  sobol_doublings: 10

appendix: {draws: 1000, repeats: 1000}

field_data: []
