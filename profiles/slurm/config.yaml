# snakemake --profile profiles/slurm
executor: slurm
jobs: 50
local-cores: 2 # Tables and figures are small, and are made where Snakemake runs.
retries: 2
latency-wait: 60
# squeue sees jobs end on clusters without accounting too.
slurm-status-command: squeue
# Once this many queries in a row have failed, the executor forgets its jobs and waits for ever.
# So it keeps asking, once a second, until squeue answers again.
slurm-status-attempts: 1000000
max-status-checks-per-second: 1
slurm-pass-command-as-script: true
slurm-init-seconds-before-status-checks: 10

default-resources:
  mem_mb: 2000 * attempt
  runtime: 30 * attempt # minutes
  # slurm_partition: short
  # slurm_account: my_project

set-resources:
  simulate_runs:
    runtime: 60 * attempt
  measure_runs:
    runtime: 60 * attempt
  collect_tables:
    mem_mb: 3000 * attempt
