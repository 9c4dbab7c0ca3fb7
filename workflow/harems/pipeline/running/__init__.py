"""Running under Snakemake: its internals, the console, workers, signals and clusters."""
