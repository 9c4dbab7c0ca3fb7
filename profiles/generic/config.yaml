# snakemake --profile profiles/generic
# For any scheduler with a shared file system. Put its three commands here; these are Slurm's.
executor: cluster-generic
# It must print the job's id alone, and sbatch may follow that with ";" and the cluster's name.
cluster-generic-submit-cmd: >-
  bash -o pipefail -c 'sbatch --parsable --cpus-per-task={threads} --mem={resources.mem_mb}
  --time={resources.runtime} --output=.snakemake/log/cluster-%j.log "$0" | cut -d";" -f1'
cluster-generic-cancel-cmd: scancel
cluster-generic-status-cmd: status.sh # The script in this folder.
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
