"""The jobs that the Snakemake rules call, and how they are run."""
