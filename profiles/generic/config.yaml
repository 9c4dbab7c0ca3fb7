# snakemake --profile profiles/generic
# For any scheduler with a shared file system. Put its three commands here; these are Slurm's.
executor: cluster-generic
cluster-generic-submit-cmd: >-
  sbatch --parsable --cpus-per-task={threads} --mem={resources.mem_mb} --time={resources.runtime}
  --output=.snakemake/log/cluster-%j.log
cluster-generic-cancel-cmd: scancel
# Given a job's id, it prints running, success or failed. A job that the scheduler has forgotten
# counts as a success, since Snakemake then looks for its outputs.
# Snakemake tries it as a file name, so put one of over 255 characters in a script.
cluster-generic-status-cmd: >-
  sh -c 'case "$(squeue -h -t all -o %t -j "$1" 2>&1)" in
  CD | "" | *"Invalid job id"*) echo success;;
  F | CA | TO | OOM | NF | BF | DL | PR) echo failed;;
  *) echo running;;
  esac' status
# Grid Engine (cancel with qdel):
#   qsub -terse -cwd -V -j y -o .snakemake/log -l h_vmem={resources.mem_mb}M,h_rt=0:{resources.runtime}:0
# PBS Pro (cancel with qdel):
#   qsub -V -j oe -o .snakemake/log -l select=1:ncpus={threads}:mem={resources.mem_mb}mb -l walltime=0:{resources.runtime}:0
jobs: 50
local-cores: 2 # Tables and figures are small, and are made where Snakemake runs.
retries: 2
latency-wait: 60

default-resources:
  mem_mb: 2000 * attempt
  runtime: 30 * attempt # minutes

set-resources:
  simulate_runs:
    runtime: 60 * attempt
  measure_runs:
    runtime: 60 * attempt
  collect_tables:
    mem_mb: 3000 * attempt
