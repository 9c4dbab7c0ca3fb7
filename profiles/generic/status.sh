#!/bin/sh
# Given the id of a Slurm job, print running, success or failed.
# If Slurm cannot say, or the job can never start, name the cause and fail, which stops the run.
job=${1%%;*}
tries_left=60 # With ten seconds between them.

# --all includes hidden partitions.
until answer=$(squeue --all --noheader --states=all --format="%t %r %P %q" --jobs="$job" 2>&1); do
    case $answer in
    *"Invalid job id"*)
        answer=""
        break
        ;;
    esac
    tries_left=$((tries_left - 1))
    if [ "$tries_left" -eq 0 ]; then
        echo "squeue has failed for ten minutes: $answer" >&2
        echo "Once it answers again, cancel any jobs that are left, and run the same command." >&2
        exit 1
    fi
    sleep 10
done

# Any warnings from squeue come before its answer.
read -r state reason partition_and_qos <<EOF
$(printf '%s\n' "$answer" | tail -n 1)
EOF
# For a job with several partitions or QOSs, the reason is only that of the last one tried.
case $partition_and_qos in *,*) reason="" ;; esac

case "$state $reason" in
" " | "CD "*)
    # A job that Slurm has forgotten counts as a success, since Snakemake then checks its outputs.
    echo success
    ;;
"F "* | "CA "* | "TO "* | "OOM "* | "NF "* | "BF "* | "DL "* | "PR "*)
    echo failed
    ;;
# The reasons in Slurm's src/common/job_state_reason.c that no waiting clears. Limits on a user,
# account or group clear as other jobs end. PartitionNodeLimit, PartitionConfig, BadConstraints,
# InvalidAccount and InvalidQOS are in doubt, since they may come from an outage.
"PD PartitionTimeLimit" | "PD MaxMemPerLimit" | "PD "*PerJobLimit | "PD "*PerJob | "PD "*PerNode | \
    "PD QOSMin"* | "PD AccountNotAllowed" | "PD QOSNotAllowed" | "PD ReservationDeleted" | \
    "PD DependencyNeverSatisfied")
    echo "Job $job can never start ($reason). Cancel the pending jobs with scancel," >&2
    echo "and change what profiles/generic/config.yaml asks for." >&2
    exit 1
    ;;
*)
    echo running
    ;;
esac
