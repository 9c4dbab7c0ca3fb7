rule table1:
    """Table 1: the highest and lowest Group Gini of each scenario."""
    input:
        cells=f"{PAPER}/cells.parquet",
        published=unchanging(PUBLISHED),
        receipt=receipt(typeset("table1")),
    output:
        typeset("table1"),
    log:
        f"{LOGS}/table1.log",
    localrule: True
    run:
        tabulate("extremes.table1", input, output, log)


rule appendix_a:
    """Appendix A: the Group Gini that field records imply."""
    input:
        published=unchanging(PUBLISHED),
        censuses=unchanging(*CENSUSES),
        receipt=receipt(typeset("appendix_a")),
    output:
        typeset("appendix_a"),
    log:
        f"{LOGS}/appendix_a.log",
    localrule: True
    run:
        tabulate("appendix.appendix_a", input, output, log)


TABLE = f"{RESULTS}/{{folder}}/{{name}}.{{suffix}}"


rule analyze_table:
    """Any other function under @table, such as the claims. Its arguments name its inputs."""
    input:
        inputs_of(declared_table),
        receipt=receipt([TABLE]),
    output:
        TABLE,
    log:
        f"{LOGS}/{{folder}}/{{name}}.{{suffix}}.log",
    wildcard_constraints:
        folder="tables|paper",
        name=any_name_but("table1", "appendix_a", *COLLECTED),
        suffix="csv|parquet",
    localrule: True
    run:
        tabulate(name_of(declared_table(wildcards)), input, output, log)


rule write_document:
    """Such a table as Markdown or LaTeX, if it asks to be typeset."""
    input:
        table=f"{TABLES}/{{name}}.csv",
        receipt=receipt(typeset("{name}")[1:]),
    output:
        typeset("{name}")[1:],
    log:
        f"{LOGS}/typeset/{{name}}.log",
    wildcard_constraints:
        name=any_name_but("table1", "appendix_a"),
    localrule: True
    run:
        WIRING.make("analyze.typeset", input, output, log)


REPORT = [f"{RESULTS}/replication.md", f"{RESULTS}/supplement.md"]


rule replication_report:
    """Does the paper hold? The article, and its supplement."""
    input:
        unpack(WIRING.inputs(lambda wildcards: WIRING.products.report_inputs())),
        receipt=receipt(REPORT),
    output:
        REPORT,
    log:
        f"{LOGS}/replication_report.log",
    localrule: True
    run:
        WIRING.make("plot.write_report", input, output, log, STUDY)
