rule measure_runs:
    """Harem fraction, Gini, pressure, K-S distance and correlations, for each run of a scenario."""

    # The measures are in measures/summary.py. `version` is a hash of their code and of the runs.
    input:
        INPUTS.runs_to_measure,
    output:
        [f"{RESULTS}/measures/{{group}}/{{version}}.{kind}.parquet" for kind in MEASURED],
    log:
        f"{LOGS}/measures/{{group}}/{{version}}.log",
    wildcard_constraints:
        group="[^/]+",
        version="[0-9a-f]+",
    priority: 50
    run:
        HAREMS.jobs.measure(wildcards, input, output, log)


rule collect_paper_tables:
    """The measures of the paper's own runs, and their means over realizations: the cells."""
    input:
        measures=INPUTS.measures_of(LAYOUT.paper_groups),
        receipt=INPUTS.receipt(HAREMS.plan.collected_files(PAPER)),
    output:
        HAREMS.plan.collected_files(PAPER),
    log:
        f"{LOGS}/collect_paper_tables.log",
    priority: 60
    run:
        from harems.pipeline.stages.collect import collect

        HAREMS.jobs.make(collect, input, output, log)


rule collect_tables:
    """The same for every run, those of our checks included."""
    input:
        measures=INPUTS.measures_of(LAYOUT.groups),
        receipt=INPUTS.receipt(HAREMS.plan.collected_files(TABLES)),
    output:
        HAREMS.plan.collected_files(TABLES),
    log:
        f"{LOGS}/collect_tables.log",
    priority: 60
    run:
        from harems.pipeline.stages.collect import collect

        HAREMS.jobs.make(collect, input, output, log)
