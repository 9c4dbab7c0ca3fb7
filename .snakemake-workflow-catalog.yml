# How https://snakemake.github.io/snakemake-workflow-catalog shows this workflow.
# Its page also shows config/README.md.
usage:
  mandatory-flags:
    desc: >-
      As a module, the rules need the package harems: `pip install git+URL@COMMIT`, with the module's
      repository and commit. Without profiles/default, batch the runs.
    flags: --config batch=scenario
  software-stack-deployment:
    conda: true
    apptainer: false
    apptainer+conda: false
  report: true
