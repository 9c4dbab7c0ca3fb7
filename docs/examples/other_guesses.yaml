# Table 1 under one of the rules in other_guesses.py. docs/replication.md has the command.
extensions: [docs/examples/other_guesses.py]
results_dir: results/other_guesses
figures_dir: figures/other_guesses
batch: scenario

# Such rules are slow, so this runs only the rows in and near which Table 1's extremes lie.
females: [5, 80, 90, 100]
scenarios:
  poor_homogeneous: {}
  rich_homogeneous: {}
  poor_heterogeneous: {}
  rich_heterogeneous: {}
