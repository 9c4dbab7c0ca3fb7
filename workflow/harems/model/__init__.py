"""The model. It knows nothing of files, pandas or Snakemake."""
