# A study of one's own model. docs/extending.md walks through it.
#   harems run --cores all --configfile config/my_model.yaml
extensions: [config/my_model.py]
results_dir: results/my_model
figures_dir: figures/my_model
batch: scenario

realizations: 10
males: [15, 30]
females: [30, 60]
parameters: {schedule: sequential}

scenarios:
  choosy:
    R: {uniform: [1, 39]}
    choice: softmax
    sweep: {temperature: [0.5, 2, 8]}

  # The paper's suggested next step. A cap holds only if females choose in turn, and there is
  # room for them all: 15 males with 5 places each have room for 60 females.
  guarded:
    R: {uniform: [1, 39]}
    choice: gatekeeper
    sweep: {most: [12, 8, 5]}

  exposed:
    R: 20
    payoff: weak_dilution
