# A study of one's own, with invented values. Naming scenarios here leaves out the paper's.
#   harems run --cores all --configfile config/example.yaml
results_dir: results/example
figures_dir: figures/example
batch: cell

realizations: 10
males: {from: 10, to: 60, step: 10}
females: [20, 40, 80, 160]

scenarios:
  # Patchy grazing and unequal males, where moving has a cost.
  steppe:
    R: {lognormal: [40, 25]} # mean, SD
    sigma: {beta: [4, 2]}
    eta: 2

  # Rising stress: 4 × 2 scenarios, such as drought_H20_beta3.
  drought:
    R: 40
    sweep: {H: [5, 20, 50, 100], beta: [0.5, 3]}

  # Six known males, each with his own territory.
  valley:
    males: 6
    females: [12, 24, 36]
    R: [60, 45, 30, 30, 20, 10]
    sigma: [0.9, 0.5, 0.8, 0.6, 0.9, 0.4]

field_data:
  - {species: Guanaco, source: Invented summary, mean: 7.1, sd: 3.6}
  - species: Guanaco
    source: Invented census
    file: config/example_census.csv
    column: adults
    where: [site=north]
    subtract_male: true
