rule analyze_table:
    """A function under @table in harems/analysis."""
    input:
        unpack(STUDY.inputs(STUDY.making)),
    output:
        f"{MADE}/{{name,(?!(?:runs|cells|series|ecdfs)[.])[^/]+}}.{{suffix,csv|parquet}}",
    priority: 100  # Those without inputs include the longest jobs.
    localrule: True
    run:
        STUDY.run(STUDY.making(wildcards), input, output)


rule write_document:
    """The replication report, or a table as Markdown, LaTeX or a page of the HTML report."""
    input:
        unpack(STUDY.inputs(STUDY.making)),
    output:
        f"{MADE}/{{name,[^/]+}}.{{suffix,md|tex|html}}",
    localrule: True
    run:
        STUDY.run(STUDY.making(wildcards), input, output)
