"""The work of each stage's jobs, and of `prune`."""
