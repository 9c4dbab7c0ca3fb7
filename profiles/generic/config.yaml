# snakemake --profile profiles/generic
# For any scheduler with a shared file system. Put its two commands here; these are Slurm's.
executor: cluster-generic
cluster-generic-submit-cmd: >-
  sbatch --parsable --cpus-per-task={threads} --mem={resources.mem_mb} --time={resources.runtime}
  --output=.snakemake/log/cluster-%j.log
cluster-generic-cancel-cmd: scancel
# Grid Engine (cancel with qdel):
#   qsub -terse -cwd -V -j y -o .snakemake/log -l h_vmem={resources.mem_mb}M,h_rt=0:{resources.runtime}:0
# PBS Pro (cancel with qdel):
#   qsub -V -j oe -o .snakemake/log -l select=1:ncpus={threads}:mem={resources.mem_mb}mb -l walltime=0:{resources.runtime}:0
# Snakemake notices a job that the scheduler kills only if you add a cluster-generic-status-cmd.
jobs: 50
local-cores: 2 # Tables and figures are small, and are made where Snakemake runs.
retries: 2
latency-wait: 60

default-resources:
  mem_mb: 2000 * attempt
  runtime: 30 * attempt # minutes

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
