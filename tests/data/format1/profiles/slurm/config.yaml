# snakemake --profile profiles/slurm
executor: slurm
jobs: 50
local-cores: 2 # Tables and figures are small, and are made where Snakemake runs.
retries: 2
latency-wait: 60
# squeue sees jobs end on clusters without accounting too.
slurm-status-command: squeue
slurm-pass-command-as-script: true
slurm-init-seconds-before-status-checks: 10

default-resources:
  mem_mb: 2000 * attempt
  runtime: 30 * attempt # minutes
  # slurm_partition: short
  # slurm_account: my_project

set-threads:
  simulate_runs: 1
set-resources:
  simulate_runs:
    # The config key. It is set here because any --config would replace a profile's `config`.
    batch: scenario
    runtime: 60 * attempt
  measure_runs:
    runtime: 60 * attempt
  collect_tables:
    mem_mb: 3000 * attempt
