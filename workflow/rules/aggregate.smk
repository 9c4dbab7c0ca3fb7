rule measure_runs:
    """Stream the run files of a scenario, or of its variants for one check, into measures."""
    input:
        unpack(STUDY.inputs(STUDY.measuring)),
    output:
        [f"{RESULTS}/measures/{{group,[^/]+}}/{FINGERPRINT}.{kind}.parquet" for kind in MEASURED],
    priority: 1
    run:
        STUDY.run(STUDY.measuring(wildcards), input, output)


rule collect_tables:
    """Join the measures into runs.parquet, and average them into cells.parquet."""
    input:
        unpack(STUDY.inputs(STUDY.collecting)),
    output:
        [f"{MADE}/{name}" for name in COLLECTED],
    run:
        STUDY.run(STUDY.collecting(wildcards), input, output)
