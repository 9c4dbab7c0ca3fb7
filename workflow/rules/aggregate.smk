MEASURED = [] if REPORT_ONLY else LAYOUT.measure_files()
COLLECTED = [
    *tables(["runs", "cells", "series", "ecdfs"]).values(),
    f"{LAYOUT.tables}/cells.csv",
    f"{LAYOUT.tables}/provenance.json",
    LAYOUT.stamp,
]
AGGREGATED = MEASURED + COLLECTED


rule measure_runs:
    """Stream the run files of a scenario, or of its variants for one check, into measures."""
    input:
        lambda wildcards: [
            path
            for files in LAYOUT.groups[wildcards.group]
            for path in LAYOUT.simulated[files.scenario.name]
        ],
    output:
        multiext(
            f"{LAYOUT.results}/measures/{{group,[^/]+}}/{{version,[0-9a-f]+}}",
            ".runs.parquet",
            ".series.parquet",
            ".ecdfs.parquet",
        ),
    priority: 1
    run:
        run_job("measure.measure_group", LAYOUT.groups[wildcards.group], *map(str, output))


rule collect_tables:
    """Join the measures into runs.parquet, and average them into cells.parquet."""
    input:
        MEASURED,
    output:
        COLLECTED,
    params:
        code=source_digest("pipeline/collect.py", "storage"),
    run:
        run_job("collect.collect", LAYOUT, scientific(SETTINGS))
