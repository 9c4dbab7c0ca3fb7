# How https://snakemake.github.io/snakemake-workflow-catalog shows this workflow.
usage:
  mandatory-flags:
    desc: >-
      The rules call the package harems, so install it first: `pip install .` in a clone, or
      `conda env create -f envs/environment.yaml`. Without profiles/default, batch the runs.
    flags: --config batch=scenario
  software-stack-deployment:
    conda: false
    apptainer: false
    apptainer+conda: false
  report: true
