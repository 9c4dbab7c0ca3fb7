ANALYSIS_CODE = digest(source_digest("analysis", "field", "pipeline/analyze.py", "storage"), published())
TYPESET = ("table1", "appendix_a")
REPLICATION = f"{LAYOUT.results}/replication.md"
ANALYZED = [
    *tables(catalog.ANALYSES).values(),
    *(f"{LAYOUT.tables}/{name}.{suffix}" for name in TYPESET for suffix in ("md", "tex")),
    REPLICATION,
]


def table_inputs(wildcards):
    return tables(catalog.ANALYSES[wildcards.table][1])


def field_files(wildcards):
    records = FIELD_RECORDS if wildcards.table == "appendix_a" else []
    return [str(Path(record["file"]).expanduser()) for record in records]


rule analyze_table:
    """One of the tables listed in harems.study.catalog.ANALYSES."""
    input:
        unpack(table_inputs),
        settings=LAYOUT.stamp,
        field_data=field_files,
    output:
        f"{LAYOUT.tables}/{{table,{'|'.join(catalog.ANALYSES)}}}.{{suffix,csv|parquet}}",
    localrule: True
    params:
        code=ANALYSIS_CODE,
    run:
        run_job("analyze.analyze", wildcards.table, STUDY, table_inputs(wildcards), output[0])


rule typeset_table:
    input:
        f"{LAYOUT.tables}/{{table}}.csv",
    output:
        markdown=f"{LAYOUT.tables}/{{table,{'|'.join(TYPESET)}}}.md",
        latex=f"{LAYOUT.tables}/{{table}}.tex",
    localrule: True
    params:
        code=ANALYSIS_CODE,
    run:
        run_job("analyze.typeset", wildcards.table, input[0], output.markdown, output.latex)


rule replication_report:
    input:
        **tables(catalog.REPLICATION_TABLES),
    output:
        REPLICATION,
    localrule: True
    params:
        code=ANALYSIS_CODE,
    run:
        run_job("analyze.write_replication", STUDY, tables(catalog.REPLICATION_TABLES), output[0])
