ANALYSIS_CODE = digest(
    source_digest("analysis", "field", "pipeline/analyze.py", "storage", "study"), published()
)
TYPESET = catalog.TYPESET
REPLICATION = f"{LAYOUT.results}/replication.md"
PAGES = {
    "replication": REPLICATION,
    **{name: path for name, path in tables(catalog.ANALYSES).items() if path.endswith(".csv")},
}
PAGE_CATEGORIES = {
    **dict.fromkeys(("replication", "claims"), "1 Verdict"),
    **dict.fromkeys(TYPESET, "3 The paper's tables"),
}
ANALYZED = [
    *tables(catalog.ANALYSES).values(),
    *(f"{LAYOUT.tables}/{name}.{suffix}" for name in TYPESET for suffix in ("md", "tex")),
    REPLICATION,
    *(f"{LAYOUT.results}/pages/{name}.html" for name in PAGES),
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


rule web_page:
    """A table, or the replication report, as a page of the HTML report."""
    input:
        lambda wildcards: PAGES[wildcards.page],
    output:
        report(
            f"{LAYOUT.results}/pages/{{page}}.html",
            caption="../report/caption.rst",
            category=lambda wildcards: PAGE_CATEGORIES.get(wildcards.page, "6 Supporting tables"),
            labels={"table": "{page}"},
        ),
    localrule: True
    params:
        code=ANALYSIS_CODE,
        caption=lambda wildcards: caption(wildcards.page),
    run:
        run_job("analyze.write_page", wildcards.page, input[0], output[0])
