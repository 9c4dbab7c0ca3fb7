# Loaded by itself, and over any --profile, so it holds only what is also safe on a cluster.
# With these a light job costs milliseconds; docs/performance.md says why.
force-use-threads: true
scheduler: greedy
scheduler-subsample: 500
max-jobs-per-timespan: 100000/1s
# Writes are atomic, so file times are enough, and summing 50,000 files is slow.
max-checksum-file-size: 0
rerun-incomplete: true
