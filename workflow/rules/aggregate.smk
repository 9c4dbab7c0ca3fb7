rule measure_runs:
    """Harem fraction, Gini, pressure, K-S distance and correlations, for each run of a scenario."""
    input:
        WIRING.inputs(WIRING.runs_to_measure),
    output:
        [f"{RESULTS}/measures/{{group}}/{{version}}.{kind}.parquet" for kind in MEASURED],
    log:
        f"{LOGS}/measures/{{group}}/{{version}}.log",
    priority: 50
    run:
        WIRING.measure(wildcards, input, output, log)


rule collect_paper_tables:
    """The measures of the paper's own runs, and their means over realizations: the cells."""
    input:
        measures=measures_of(LAYOUT.paper_groups),
        receipt=receipt(WIRING.collected(PAPER)),
    output:
        WIRING.collected(PAPER),
    log:
        f"{LOGS}/collect_paper_tables.log",
    priority: 60
    run:
        WIRING.make("collect.collect", input, output, log, STUDY)


rule collect_tables:
    """The same for every run, those of our checks included."""
    input:
        measures=measures_of(LAYOUT.groups),
        receipt=receipt(WIRING.collected(TABLES)),
    output:
        WIRING.collected(TABLES),
    log:
        f"{LOGS}/collect_tables.log",
    priority: 60
    run:
        WIRING.make("collect.collect", input, output, log, STUDY)
