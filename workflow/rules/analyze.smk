rule table1:
    """Table 1: the highest and lowest Group Gini of each scenario, beside config/published.yaml."""
    input:
        cells=f"{PAPER}/cells.parquet",
        receipt=INPUTS.receipt(typeset("table1")),
    output:
        typeset("table1"),
    log:
        f"{LOGS}/table1.log",
    localrule: True
    run:
        from harems.analysis.extremes import table1

        HAREMS.jobs.tabulate(table1, input, output, log)


rule appendix_a:
    """Appendix A: the Group Gini of the records in config/published.yaml and in field_data."""
    input:
        # The receipt covers the content of those files. As inputs, their dates would count too.
        receipt=INPUTS.receipt(typeset("appendix_a")),
    output:
        typeset("appendix_a"),
    log:
        f"{LOGS}/appendix_a.log",
    localrule: True
    run:
        from harems.analysis.appendix import appendix_a

        HAREMS.jobs.tabulate(appendix_a, input, output, log)


rule paper_riggi_all:
    """Fig. 7 under `eta_on: all`. Its runs are a check's, so it is cut from the whole study's table."""
    input:
        riggi_all=f"{TABLES}/riggi_all.csv",
        receipt=INPUTS.receipt([f"{PAPER}/riggi_all.csv"]),
    output:
        f"{PAPER}/riggi_all.csv",
    log:
        f"{LOGS}/paper_riggi_all.log",
    localrule: True
    run:
        from harems.analysis.contrasts import of_poor_homogeneous

        HAREMS.jobs.tabulate(of_poor_homogeneous, input, output, log)


rule analyze_table:
    """Any other function under @declared.table. Its arguments name the tables that it reads."""
    input:
        unpack(INPUTS.of_table([f"{RESULTS}/{{folder}}/{{name}}.{{suffix}}"])),
    output:
        f"{RESULTS}/{{folder}}/{{name}}.{{suffix}}",
    log:
        f"{LOGS}/{{folder}}/{{name}}.{{suffix}}.log",
    wildcard_constraints:
        folder="tables|paper",
        name=any_name_but("table1", "appendix_a", *COLLECTED),
        suffix="csv|parquet",
    localrule: True
    run:
        HAREMS.jobs.tabulate_declared(wildcards.name, input, output, log)


rule write_document:
    """Such a table as Markdown and LaTeX."""
    input:
        unpack(INPUTS.of_document(documents("{name}"))),
    output:
        documents("{name}"),
    log:
        f"{LOGS}/typeset/{{name}}.log",
    wildcard_constraints:
        name=any_name_but("table1", "appendix_a"),
    localrule: True
    run:
        from harems.pipeline.stages.analyze import typeset

        HAREMS.jobs.make(typeset, input, output, log)


rule replication_report:
    """Does the paper hold? The report, and its supplement."""
    input:
        unpack(INPUTS.of_report),
        receipt=INPUTS.receipt(REPORTS),
    output:
        REPORTS,
    log:
        f"{LOGS}/replication_report.log",
    localrule: True
    run:
        from harems.pipeline.stages.plot import write_report

        HAREMS.jobs.make(write_report, input, output, log)
